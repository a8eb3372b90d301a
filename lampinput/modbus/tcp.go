package modbus

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"net"
	"os"
	"syscall"
	"time"

	"leud/internal/prompt"
	"leud/internal/rtu"
)

const (
	// mbapBytes is the transaction number, the protocol and the length (Modbus messaging on TCP/IP v1.0b, 3.1.3).
	mbapBytes   = 6
	dialTimeout = time.Second
)

var (
	errClosed  = errors.New("it closed the connection")
	errForeign = errors.New("the reply does not fit the request")
)

// tcpClient drops its connection after any error, so that no reply can be taken for a later request's.
type tcpClient struct {
	address     string
	timeout     time.Duration
	conn        net.Conn
	raw         syscall.RawConn
	transaction uint16
	buffer      [mbapBytes + 254]byte
}

func (c *tcpClient) read(ctx context.Context, id uint8, r *request) (values []uint16, asked time.Time, err error) {
	if c.conn == nil {
		if err := c.open(ctx); err != nil {
			return nil, time.Time{}, err
		}
	}
	asked = time.Now()
	reply, err := c.exchange(id, r)
	if err == nil {
		values, err = r.values(reply)
	}
	if _, refused := errors.AsType[refusal](err); err != nil && !refused {
		c.close()
		err = fmt.Errorf("%s: %w", c.address, err)
	}
	return values, asked, err
}

// exchange gives the reply from its unit identifier on, as RTU has it.
func (c *tcpClient) exchange(id uint8, r *request) ([]byte, error) {
	c.transaction++
	request := binary.BigEndian.AppendUint16(nil, c.transaction)
	request = append(request, 0, 0, 0, rtu.RequestBytes-2)
	request = append(request, rtu.Request(id, functions[r.table], r.first, r.count)[:rtu.RequestBytes-2]...)
	if err := c.conn.SetDeadline(time.Now().Add(c.timeout)); err != nil {
		return nil, err
	}

	var failure error
	sent, received := false, c.buffer[:0]
	err := c.raw.Read(func(fd uintptr) (done bool) {
		if !sent {
			sent = true
			_, failure = prompt.Write(int(fd), request)
			return failure != nil
		}
		n, err := prompt.Read(int(fd), received[len(received):cap(received)])
		if err == syscall.EAGAIN {
			return false
		}
		if received, failure = received[:len(received)+n], err; n == 0 && err == nil {
			failure = errClosed
		}
		return failure != nil || len(received) >= mbapBytes && len(received) >= min(frameBytes(received), cap(received))
	})
	switch {
	case errors.Is(err, os.ErrDeadlineExceeded):
		return nil, errNoReply
	case err != nil || failure != nil:
		return nil, errors.Join(err, failure)
	case len(received) != frameBytes(received) || len(received) < mbapBytes+3 || !bytes.Equal(received[:4], request[:4]) || received[mbapBytes] != id:
		return nil, errForeign
	}
	return received[mbapBytes:], nil
}

func frameBytes(header []byte) int { return mbapBytes + int(binary.BigEndian.Uint16(header[4:])) }

func (c *tcpClient) open(ctx context.Context) error {
	conn, err := (&net.Dialer{Timeout: dialTimeout}).DialContext(ctx, "tcp", c.address)
	if err != nil {
		return err
	}
	if c.raw, err = conn.(*net.TCPConn).SyscallConn(); err != nil {
		conn.Close()
		return err
	}
	c.conn = conn
	return nil
}

func (c *tcpClient) close() {
	if c.conn != nil {
		c.conn.Close()
		c.conn = nil
	}
}
