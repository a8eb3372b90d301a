// Package tap stands at the far end of an output's stream, where the balise would be.
package tap

import (
	"context"
	"errors"
	"io"
	"net"
	"os"
	"sync"
	"time"

	"golang.org/x/sys/unix"

	"leud/balisetx"
	"leud/balisetx/stream"
	"leud/telegrams/coding"
)

// silence is how long no telegram must come for the line to count as silent. A real balise needs under a
// millisecond, but here the signal comes in pieces and through a scheduler.
const silence = 150 * time.Millisecond

// Heard is a change on the line. The zero Reception is silence.
type Heard struct {
	// At is when it arrived; for silence, when the last telegram did.
	At time.Time
	coding.Reception
}

// Tap is safe for any goroutine.
type Tap struct {
	// Address is where it listens, with the port filled in.
	Address stream.Address
	changed func(Heard)
	cancel  context.CancelFunc

	mu       sync.Mutex
	listener balisetx.Listener
	current  Heard
	lastAt   time.Time
	bytes    int64
	quiet    *time.Timer
	echo     io.Writer
}

// New gives a Tap that is fed through Write. Changed is called with the Tap locked.
func New(changed func(Heard)) *Tap {
	t := &Tap{changed: changed, cancel: func() {}}
	t.quiet = time.AfterFunc(time.Hour, func() {
		t.mu.Lock()
		defer t.mu.Unlock()
		if t.current.Telegram.Format() != 0 && time.Since(t.lastAt) >= silence {
			t.listener = balisetx.Listener{}
			t.report(Heard{At: t.lastAt})
		}
	})
	return t
}

// Listen gives a Tap on a socket, or on a FIFO or device. It makes a FIFO that is missing.
func Listen(address stream.Address, changed func(Heard)) (*Tap, error) {
	t := New(changed)
	ctx, cancel := context.WithCancel(context.Background())
	t.Address, t.cancel = address, cancel
	network, place := address.Socket()
	if network == "" {
		if err := unix.Mkfifo(place, 0o644); err != nil && !errors.Is(err, os.ErrExist) {
			return nil, &os.PathError{Op: "mkfifo", Path: place, Err: err}
		}
		go address.Receive(ctx, t)
		return t, nil
	}
	listener, err := Serve(ctx, address, func(conn net.Conn) { _, _ = io.Copy(t, conn) })
	if err != nil {
		return nil, err
	}
	t.Address, t.cancel = stream.Address(network+"://"+listener.Addr().String()), func() { cancel(); listener.Close() }
	return t, nil
}

// Serve handles each connection to a socket until the context ends.
func Serve(ctx context.Context, address stream.Address, handle func(net.Conn)) (net.Listener, error) {
	network, place := address.Socket()
	if info, err := os.Stat(place); network == "unix" && err == nil && info.Mode()&os.ModeSocket != 0 {
		if conn, err := net.Dial(network, place); err != nil {
			_ = os.Remove(place) // nothing listens there any more; Listen reports if it stays
		} else {
			conn.Close()
		}
	}
	listener, err := net.Listen(network, place)
	if err != nil {
		return nil, err
	}
	context.AfterFunc(ctx, func() { listener.Close() })
	go func() {
		for conn, err := listener.Accept(); err == nil; conn, err = listener.Accept() {
			go func() {
				defer context.AfterFunc(ctx, func() { conn.Close() })()
				defer conn.Close()
				handle(conn)
			}()
		}
	}()
	return listener, nil
}

// Write takes line signal.
func (t *Tap) Write(signal []byte) (int, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	now := time.Now()
	t.bytes += int64(len(signal))
	t.listener.Hear(signal, func(r coding.Reception) {
		if t.lastAt = now; r != t.current.Reception {
			t.report(Heard{now, r})
		}
	})
	if t.listener.Receiver.Locked() || t.lastAt == now {
		t.lastAt = now
		t.quiet.Reset(silence)
	}
	if t.echo != nil {
		_, _ = t.echo.Write(signal) // the unit notices if nothing comes back
	}
	return len(signal), nil
}

func (t *Tap) report(h Heard) {
	if t.current = h; t.changed != nil {
		t.changed(h)
	}
}

// Echo returns the signal to a read-back from now on.
func (t *Tap) Echo(to io.Writer) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.echo = to
}

// Current gives the latest change, and how many bytes have come in all.
func (t *Tap) Current() (heard Heard, bytes int64) {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.current, t.bytes
}

// Close stops listening.
func (t *Tap) Close() {
	t.cancel()
	t.quiet.Stop()
}
