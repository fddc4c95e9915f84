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
func (s *blobStore) use(conn *nats.Conn) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.conn = conn
}

func (s *blobStore) wrap(data []byte) blob {
	if fitsInline(s.conn, data) {
		return blob{Inline: data}
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	key := rand.Text()
	s.blobs[key] = &storedBlob{data, time.Now()}
	return blob{Key: key, Size: len(data)}
}

// claim returns a blob that a worker sent, and forgets it.
func (s *blobStore) claim(b blob) ([]byte, error) {
	if b.Key == "" {
		return b.Inline, nil
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	stored := s.blobs[b.Key]
	delete(s.blobs, b.Key)
	if stored == nil || len(stored.data) != b.Size {
		return nil, errBlobLost
	}
	return stored.data, nil
}

// evict forgets the blobs that have been unused that long, but for some.
func (s *blobStore) evict(unused time.Duration, kept ...blob) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for key, stored := range s.blobs {
		if slices.ContainsFunc(kept, func(b blob) bool { return b.Key == key }) {
			stored.used = time.Now()
		} else if time.Since(stored.used) > unused {
			delete(s.blobs, key)
		}
	}
}

// serveGet answers with a chunk, which is empty if there is no such.
func (s *blobStore) serveGet(msg *nats.Msg) {
	offset, _ := strconv.Atoi(msg.Header.Get(offsetHeader))
	var chunk []byte
	s.mu.Lock()
	if stored := s.blobs[msg.Header.Get(keyHeader)]; stored != nil && offset >= 0 && offset < len(stored.data) {
		chunk, stored.used = stored.data[offset:min(len(stored.data), offset+chunkSize(s.conn))], time.Now()
	}
	s.mu.Unlock()
	_ = msg.Respond(chunk) // the worker notices a lost answer
}

// servePut takes the next chunk of a blob. One out of order is dropped, and
// the blob then fails its claim.
func (s *blobStore) servePut(msg *nats.Msg) {
	key := msg.Header.Get(keyHeader)
	s.mu.Lock()
	if s.blobs[key] == nil {
		s.blobs[key] = &storedBlob{}
	}
	if stored := s.blobs[key]; msg.Header.Get(offsetHeader) == strconv.Itoa(len(stored.data)) {
		stored.data, stored.used = append(stored.data, msg.Data...), time.Now()
	}
	s.mu.Unlock()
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

func (c client) fetch(ctx context.Context, b blob) ([]byte, error) {
	data := b.Inline
	for len(data) < b.Size {
		chunk, err := c.request(ctx, topicGet, chunkHeader(b.Key, len(data)), nil)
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
	b := blob{Key: rand.Text()}
	for chunk := range slices.Chunk(data, chunkSize(c.conn)) {
		if _, err := c.request(ctx, topicPut, chunkHeader(b.Key, b.Size), chunk); err != nil {
			return blob{}, err
		}
		b.Size += len(chunk)
	}
	return b, nil
}
