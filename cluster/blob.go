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

// blob is bytes of any size: small ones travel inside the message, and large
// ones lie in the leader's store and travel in chunks.
type blob struct {
	Inline []byte `json:",omitempty"`
	Key    string `json:",omitempty"`
	Size   int    `json:",omitempty"`
}

// The headers of a request for a chunk, or with one.
const keyHeader, offsetHeader = "Key", "Offset"

var errBlobLost = errors.New("a large message was lost on its way")

// fitsInline leaves room for the few blobs of a message, in base 64.
func fitsInline(conn *nats.Conn, data []byte) bool { return len(data) <= int(conn.MaxPayload())/8 }

func chunkSize(conn *nats.Conn) int { return max(512, min(int(conn.MaxPayload())/2, 1<<19)) }

// blobStore holds the leader's large blobs, and those that workers send it.
type blobStore struct {
	conn  *nats.Conn
	mu    sync.Mutex
	blobs map[string]*storedBlob
}

type storedBlob struct {
	data []byte
	used time.Time
}

// use moves the store to a new connection.
func (d *blobStore) use(conn *nats.Conn) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.conn = conn
}

func (d *blobStore) wrap(data []byte) blob {
	if fitsInline(d.conn, data) {
		return blob{Inline: data}
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	key := rand.Text()
	d.blobs[key] = &storedBlob{data, time.Now()}
	return blob{Key: key, Size: len(data)}
}

// claim returns a blob that a worker sent, and forgets it.
func (d *blobStore) claim(p blob) ([]byte, error) {
	if p.Key == "" {
		return p.Inline, nil
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	s := d.blobs[p.Key]
	delete(d.blobs, p.Key)
	if s == nil || len(s.data) != p.Size {
		return nil, errBlobLost
	}
	return s.data, nil
}

// evict forgets the blobs that have been unused that long, but for some.
func (d *blobStore) evict(unused time.Duration, kept ...blob) {
	d.mu.Lock()
	defer d.mu.Unlock()
	for key, s := range d.blobs {
		if slices.ContainsFunc(kept, func(p blob) bool { return p.Key == key }) {
			s.used = time.Now()
		} else if time.Since(s.used) > unused {
			delete(d.blobs, key)
		}
	}
}

// serveGet answers with a chunk, which is empty if there is no such.
func (d *blobStore) serveGet(msg *nats.Msg) {
	offset, _ := strconv.Atoi(msg.Header.Get(offsetHeader))
	var chunk []byte
	d.mu.Lock()
	if s := d.blobs[msg.Header.Get(keyHeader)]; s != nil && offset >= 0 && offset < len(s.data) {
		chunk, s.used = s.data[offset:min(len(s.data), offset+chunkSize(d.conn))], time.Now()
	}
	d.mu.Unlock()
	_ = msg.Respond(chunk) // the worker notices a lost answer
}

// servePut takes the next chunk of a blob. One out of order is dropped, and
// the blob then fails its claim.
func (d *blobStore) servePut(msg *nats.Msg) {
	key := msg.Header.Get(keyHeader)
	d.mu.Lock()
	if d.blobs[key] == nil {
		d.blobs[key] = &storedBlob{}
	}
	if s := d.blobs[key]; msg.Header.Get(offsetHeader) == strconv.Itoa(len(s.data)) {
		s.data, s.used = append(s.data, msg.Data...), time.Now()
	}
	d.mu.Unlock()
	_ = msg.Respond(nil) // the worker notices a lost answer
}

// client is a worker's way to the store of one leader.
type client struct {
	conn    *nats.Conn
	id      string
	timeout time.Duration
}

func (c client) request(ctx context.Context, topic string, header nats.Header, data []byte) ([]byte, error) {
	ctx, cancel := context.WithTimeout(ctx, c.timeout)
	defer cancel()
	answer, err := c.conn.RequestMsgWithContext(ctx, &nats.Msg{Subject: subject(c.id, topic), Header: header, Data: data})
	if err != nil {
		return nil, err
	}
	return answer.Data, nil
}

func chunkHeader(key string, offset int) nats.Header {
	return nats.Header{keyHeader: {key}, offsetHeader: {strconv.Itoa(offset)}}
}

func (c client) fetch(ctx context.Context, p blob) ([]byte, error) {
	data := p.Inline
	for len(data) < p.Size {
		chunk, err := c.request(ctx, topicGet, chunkHeader(p.Key, len(data)), nil)
		if err != nil || len(chunk) == 0 {
			return nil, errors.Join(errBlobLost, err)
		}
		data = append(data, chunk...)
	}
	return data, nil
}

func (c client) send(ctx context.Context, data []byte) (blob, error) {
	if fitsInline(c.conn, data) {
		return blob{Inline: data}, nil
	}
	p := blob{Key: rand.Text()}
	for chunk := range slices.Chunk(data, chunkSize(c.conn)) {
		if _, err := c.request(ctx, topicPut, chunkHeader(p.Key, p.Size), chunk); err != nil {
			return blob{}, err
		}
		p.Size += len(chunk)
	}
	return p, nil
}
