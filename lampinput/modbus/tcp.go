package modbus

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"slices"
	"time"

	library "github.com/simonvetter/modbus"

	"leud/telegrams/progfile"
)

// tcpClient drops its connection after any error, so that no reply can be taken for a later request's.
type tcpClient struct {
	address string
	timeout time.Duration
	conn    *library.ModbusClient
}

// exceptions are the replies that say that a value cannot be had. Busy and a gateway's timeout are not among
// them, for they only delay it.
var exceptions = []error{
	library.ErrIllegalFunction, library.ErrIllegalDataAddress, library.ErrIllegalDataValue,
	library.ErrServerDeviceFailure, library.ErrMemoryParityError,
}

func (c *tcpClient) read(ctx context.Context, id uint8, r *request) ([]uint16, time.Time, error) {
	if c.conn == nil {
		if err := c.open(ctx); err != nil {
			return nil, time.Time{}, err
		}
	}
	asked := time.Now()
	values, err := c.exchange(id, r)
	switch {
	case slices.Contains(exceptions, err):
		err = refusal{err}
	case err != nil:
		c.close()
		if errors.Is(err, io.EOF) {
			err = errors.New("it closed the connection")
		}
		err = fmt.Errorf("%s: %w", c.address, err)
	}
	return values, asked, err
}

func (c *tcpClient) exchange(id uint8, r *request) (values []uint16, err error) {
	defer func() {
		// The library reads the first byte of a reply without looking whether there is one.
		if recover() != nil {
			err = library.ErrProtocolError
		}
	}()
	if err := c.conn.SetUnitId(id); err != nil {
		return nil, err
	}
	readBits := c.conn.ReadDiscreteInputs
	switch r.table {
	case progfile.InputRegister:
		return c.conn.ReadRegisters(r.first, r.count, library.INPUT_REGISTER)
	case progfile.HoldingRegister:
		return c.conn.ReadRegisters(r.first, r.count, library.HOLDING_REGISTER)
	case progfile.Coil:
		readBits = c.conn.ReadCoils
	}
	bits, err := readBits(r.first, r.count)
	values = make([]uint16, len(bits))
	for i, on := range bits {
		if on {
			values[i] = 1
		}
	}
	return values, err
}

func (c *tcpClient) open(ctx context.Context) error {
	conn, err := library.NewClient(&library.ClientConfiguration{URL: "tcp://" + c.address, Timeout: c.timeout, Logger: log.New(io.Discard, "", 0)})
	if err != nil {
		return err
	}
	// The library dials for up to 5 s and cannot be interrupted.
	opened := make(chan error)
	go func() {
		err := conn.Open()
		select {
		case opened <- err:
		case <-ctx.Done():
			conn.Close()
		}
	}()
	select {
	case err = <-opened:
	case <-ctx.Done():
		err = ctx.Err()
	}
	if err == nil {
		c.conn = conn
	}
	return err
}

func (c *tcpClient) close() {
	if c.conn != nil {
		c.conn.Close()
		c.conn = nil
	}
}
