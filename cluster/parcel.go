package cluster

import (
	"context"
	"crypto/rand"
	"errors"
	"slices"
	"strconv"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
)

// parcel is bytes of any size: small ones travel inside the message, and large
// ones lie in the leader's depot and travel in pieces.
type parcel struct {
	Inline []byte `json:",omitempty"`
	Key    string `json:",omitempty"`
	Size   int    `json:",omitempty"`
}

// The headers of a request for a piece, or with one.
const keyHeader, offsetHeader = "Key", "Offset"

var errParcelLost = errors.New("a large message was lost on its way")

// fitsInline leaves room for the few parcels of a message, in base 64.
func fitsInline(conn *nats.Conn, data []byte) bool { return len(data) <= int(conn.MaxPayload())/8 }

func pieceSize(conn *nats.Conn) int { return max(512, min(int(conn.MaxPayload())/2, 1<<19)) }

// depot holds the leader's large parcels, and those that workers send it.
type depot struct {
	conn    *nats.Conn
	mu      sync.Mutex
	parcels map[string]*stored
}

type stored struct {
	data []byte
	used time.Time
}

// use moves the depot to a new connection.
func (d *depot) use(conn *nats.Conn) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.conn = conn
}

func (d *depot) wrap(data []byte) parcel {
	if fitsInline(d.conn, data) {
		return parcel{Inline: data}
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	key := rand.Text()
	d.parcels[key] = &stored{data, time.Now()}
	return parcel{Key: key, Size: len(data)}
}

// claim returns a parcel that a worker sent, and forgets it.
func (d *depot) claim(p parcel) ([]byte, error) {
	if p.Key == "" {
		return p.Inline, nil
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	s := d.parcels[p.Key]
	delete(d.parcels, p.Key)
	if s == nil || len(s.data) != p.Size {
		return nil, errParcelLost
	}
	return s.data, nil
}

// sweep forgets the parcels that have been unused that long, but for some.
func (d *depot) sweep(unused time.Duration, kept ...parcel) {
	d.mu.Lock()
	defer d.mu.Unlock()
	for key, s := range d.parcels {
		if slices.ContainsFunc(kept, func(p parcel) bool { return p.Key == key }) {
			s.used = time.Now()
		} else if time.Since(s.used) > unused {
			delete(d.parcels, key)
		}
	}
}

// serveGet answers with a piece, which is empty if there is no such.
func (d *depot) serveGet(msg *nats.Msg) {
	offset, _ := strconv.Atoi(msg.Header.Get(offsetHeader))
	var piece []byte
	d.mu.Lock()
	if s := d.parcels[msg.Header.Get(keyHeader)]; s != nil && offset >= 0 && offset < len(s.data) {
		piece, s.used = s.data[offset:min(len(s.data), offset+pieceSize(d.conn))], time.Now()
	}
	d.mu.Unlock()
	_ = msg.Respond(piece) // the worker notices a lost answer
}

// servePut takes the next piece of a parcel. One out of order is dropped, and
// the parcel then fails its claim.
func (d *depot) servePut(msg *nats.Msg) {
	key := msg.Header.Get(keyHeader)
	d.mu.Lock()
	if d.parcels[key] == nil {
		d.parcels[key] = &stored{}
	}
	if s := d.parcels[key]; msg.Header.Get(offsetHeader) == strconv.Itoa(len(s.data)) {
		s.data, s.used = append(s.data, msg.Data...), time.Now()
	}
	d.mu.Unlock()
	_ = msg.Respond(nil) // the worker notices a lost answer
}

// courier is a worker's way to the depot of one leader.
type courier struct {
	conn    *nats.Conn
	id      string
	timeout time.Duration
}

func (c courier) request(ctx context.Context, topic string, header nats.Header, data []byte) ([]byte, error) {
	ctx, cancel := context.WithTimeout(ctx, c.timeout)
	defer cancel()
	answer, err := c.conn.RequestMsgWithContext(ctx, &nats.Msg{Subject: subject(c.id, topic), Header: header, Data: data})
	if err != nil {
		return nil, err
	}
	return answer.Data, nil
}

func pieceHeader(key string, offset int) nats.Header {
	return nats.Header{keyHeader: {key}, offsetHeader: {strconv.Itoa(offset)}}
}

func (c courier) fetch(ctx context.Context, p parcel) ([]byte, error) {
	data := p.Inline
	for len(data) < p.Size {
		piece, err := c.request(ctx, topicGet, pieceHeader(p.Key, len(data)), nil)
		if err != nil || len(piece) == 0 {
			return nil, errors.Join(errParcelLost, err)
		}
		data = append(data, piece...)
	}
	return data, nil
}

func (c courier) send(ctx context.Context, data []byte) (parcel, error) {
	if fitsInline(c.conn, data) {
		return parcel{Inline: data}, nil
	}
	p := parcel{Key: rand.Text()}
	for piece := range slices.Chunk(data, pieceSize(c.conn)) {
		if _, err := c.request(ctx, topicPut, pieceHeader(p.Key, p.Size), piece); err != nil {
			return parcel{}, err
		}
		p.Size += len(piece)
	}
	return p, nil
}
