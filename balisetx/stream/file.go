package stream

import (
	"fmt"
	"os"
	"syscall"

	"golang.org/x/sys/unix"

	"leud/balisetx"
)

// file is a FIFO or a character device.
type file struct {
	descriptor
	file      *os.File
	fifo, pty bool
}

func openFile(path string) (balisetx.Line, error) {
	f, info, err := openDevice(path, os.O_WRONLY)
	if err != nil {
		return nil, err
	}
	major := unix.Major(uint64(info.Sys().(*syscall.Stat_t).Rdev))
	line := &file{descriptorOf(f), f, info.Mode()&os.ModeNamedPipe != 0, major >= 136 && major <= 143}
	_, _ = line.Drop() // what a killed daemon has left behind
	return line, nil
}

func (f *file) Queued() int {
	switch {
	case f.fifo:
		return f.ask(unix.TIOCINQ)
	case f.pty: // its queue is on the reader's side
		return -1
	}
	return f.ask(unix.TIOCOUTQ)
}

func (f *file) Drop() (all bool, err error) {
	if !f.fifo {
		return unix.IoctlSetInt(int(f.descriptor), unix.TCFLSH, unix.TCOFLUSH) == nil, nil
	}
	// Only a reader can empty a FIFO.
	reader, err := unix.Open(fmt.Sprintf("/proc/self/fd/%d", f.descriptor), unix.O_RDONLY|unix.O_NONBLOCK|unix.O_CLOEXEC, 0)
	if err != nil {
		return false, nil
	}
	defer unix.Close(reader)
	_, _ = unix.Read(reader, make([]byte, max(1, f.Queued()))) // the queue tells whether it worked
	return f.Queued() == 0, nil
}

func (f *file) Close() error {
	f.descriptor = closed
	return f.file.Close()
}
