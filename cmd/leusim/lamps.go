package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"leud/config"
	"leud/internal/cli"
	"leud/internal/clock"
	"leud/internal/daemon"
	"leud/internal/problem"
	"leud/internal/sim/field"
	"leud/internal/sim/rack"
	"leud/internal/textfile"
	"leud/telegrams/memory"
	"leud/telegrams/progfile"
)

const scriptHelp = `wait TIME                       let time pass
quit                            end; without it, the simulator stays until interrupted
`

// siteFlags adds --config and --site, and gives the function that loads both.
func siteFlags(command *cobra.Command) func() (*config.Host, *progfile.Unit, error) {
	hostPath := cli.HostFlag(command)
	sitePath := command.Flags().String("site", "", "the site `file`; without it, the data comes from the memories")
	return func() (*config.Host, *progfile.Unit, error) {
		host, err := config.LoadHost(*hostPath)
		if err != nil {
			return nil, nil, err
		}
		if *sitePath != "" {
			site, err := config.LoadSite(*sitePath)
			if err != nil {
				return nil, nil, err
			}
			return host, site.Unit, nil
		}
		state := host.Pair().Read()
		if state.Health != memory.Sound {
			return nil, nil, fmt.Errorf("%w\nProgram the unit first, or give --site", state.Err())
		}
		return host, state.Files[memory.A].Unit, nil
	}
}

func lampsCommand() *cobra.Command {
	command := &cobra.Command{
		Use: "lamps [SCRIPT]", Short: "Serve a unit's lamp circuits and feeds as Modbus modules", Args: cobra.MaximumNArgs(1),
		Long: "It listens where the host file says that the modules are; for rtu:// it makes a pty and a link to it.\n" +
			"On a terminal it is driven by keys. Otherwise it reads commands, one to a line:\n\n" + rack.Help + scriptHelp,
		Example: "  leusim lamps --config leud.yaml\n  echo 'show A clear' | leusim lamps --config leud.yaml",
	}
	load := siteFlags(command)
	withUnit := command.Flags().Bool("unit", false, "also run the daemon in this process, which gives it simulated GPIO pins")
	command.RunE = func(_ *cobra.Command, args []string) error {
		host, unit, err := load()
		if err != nil {
			return err
		}
		if err := host.Fits(unit); err != nil {
			return err
		}
		r, err := rack.New(unit, host.Modules)
		if err != nil {
			return err
		}
		defer r.Close()
		for _, name := range r.Modules() {
			fmt.Fprintf(os.Stderr, "module %s is at %s\n", name, r.Address(name))
		}
		ctx, stop := cli.UntilStopped()
		defer stop()
		if *withUnit {
			if err := r.RegisterPins(host.Enable); err != nil {
				return err
			}
			ended := make(chan struct{})
			defer func() { stop(); <-ended }()
			go func() {
				defer close(ended)
				if err := daemon.Run(ctx, daemon.Options{Host: host.Path}); err != nil {
					cli.Report(err)
				}
			}()
		}
		return drive(ctx, args, console{unit, r.Parse, rack.Help, r.With})
	}
	return command
}

// console is a simulator that takes commands.
type console struct {
	unit  *progfile.Unit
	parse func(line string) (func() error, error)
	help  string
	// with reaches the lamps, and is nil if there are none.
	with func(func(*field.Field))
}

var errQuit = errors.New("quit")

func (c console) parseLine(ctx context.Context, line string, out io.Writer) (func() error, error) {
	w := field.Split(line)
	if !w.More() {
		return func() error { return nil }, nil
	}
	switch w.Next("command") {
	case "quit":
		return func() error { return errQuit }, w.Done()
	case "help":
		return func() error { _, err := fmt.Fprint(out, c.help+scriptHelp); return err }, w.Done()
	case "wait":
		d := w.Time()
		return func() error { clock.NewSleeper().For(ctx, d); return nil }, w.Done()
	}
	return c.parse(line)
}

// maxScript is the size of the largest script file.
const maxScript = 1 << 20

// drive takes commands from a script, from keys or from standard input, until quit or until interrupted.
func drive(ctx context.Context, args []string, c console) (err error) {
	switch {
	case len(args) > 0 && args[0] != "-":
		err = c.runScript(ctx, args[0])
	case term.IsTerminal(int(os.Stdin.Fd())):
		return c.runKeys(ctx)
	default:
		err = c.runInput(ctx)
	}
	if err == nil {
		<-ctx.Done()
	}
	if errors.Is(err, errQuit) {
		return nil
	}
	return err
}

func announce(line string) {
	if field.Split(line).More() {
		fmt.Println(time.Now().Format("15:04:05.000"), problem.Printable(strings.TrimSpace(line)))
	}
}

// runScript checks every line before it carries out the first.
func (c console) runScript(ctx context.Context, path string) error {
	file, err := os.Open(path)
	var text []byte
	if err == nil {
		text, err = textfile.ReadAll(file, maxScript)
		file.Close()
	}
	if err != nil {
		return problem.Place{File: path}.Errorf("%v", problem.Cause(err))
	}
	var problems problem.List
	lines := strings.Split(string(text), "\n")
	steps := make([]func() error, len(lines))
	for i, line := range lines {
		if steps[i], err = c.parseLine(ctx, line, os.Stdout); err != nil {
			problems.Errorf(problem.Place{File: path, Line: i + 1}, "%v", err)
		}
	}
	err = problems.Err()
	for i := 0; i < len(steps) && err == nil && ctx.Err() == nil; i++ {
		announce(lines[i])
		err = steps[i]()
	}
	return err
}

func (c console) runInput(ctx context.Context) error {
	done := make(chan error, 1)
	go func() {
		lines, place := bufio.NewScanner(textfile.NewReader(os.Stdin)), problem.Place{File: "stdin"}
		for lines.Scan() {
			place.Line++
			do, err := c.parseLine(ctx, lines.Text(), os.Stdout)
			if err == nil {
				announce(lines.Text())
				err = do()
			}
			if errors.Is(err, errQuit) {
				done <- err
				return
			} else if err != nil {
				done <- place.Errorf("%v", err)
				return
			}
		}
		done <- lines.Err()
	}()
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
		return nil
	}
}
