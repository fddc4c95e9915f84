package cluster

import (
	"context"
	"errors"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// abandonedAfter is when the server drops what a killed leader left behind.
const abandonedAfter = 10 * time.Minute

// queue is the leader's end of its work queue. The queue is only a way to reach
// workers: the leader knows every loan, and makes a lost queue anew.
type queue struct {
	js    jetstream.JetStream
	id    string
	lease time.Duration
	// stream is nil while the queue may be missing.
	stream jetstream.Stream
}

func (q *queue) bounded(ctx context.Context) (context.Context, context.CancelFunc) {
	return context.WithTimeout(ctx, q.lease)
}

// ensure creates the stream and this search's consumer, unless they exist.
func (q *queue) ensure(ctx context.Context, patience time.Duration) error {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	q.stream = nil
	s, err := q.js.Stream(ctx, stream)
	if errors.Is(err, jetstream.ErrStreamNotFound) {
		s, err = q.js.CreateStream(ctx, jetstream.StreamConfig{
			Name: stream, Subjects: []string{subject("*", topicWork)},
			Retention: jetstream.WorkQueuePolicy, Storage: jetstream.MemoryStorage, MaxAge: abandonedAfter,
		})
	}
	if err != nil {
		return err
	}
	// The server hands a silent worker's task to another well before the lease ends.
	_, err = s.CreateOrUpdateConsumer(ctx, jetstream.ConsumerConfig{
		Durable: q.id, FilterSubject: subject(q.id, topicWork), AckPolicy: jetstream.AckExplicitPolicy,
		AckWait: q.lease / 2, MaxAckPending: -1, MaxWaiting: 1 << 16, InactiveThreshold: abandonedAfter, MemoryStorage: true,
	})
	if err == nil {
		q.stream = s
	}
	return err
}

// push queues a task, and returns its place in the stream.
func (q *queue) push(ctx context.Context, t task) (sequence uint64, err error) {
	ctx, cancel := q.bounded(ctx)
	defer cancel()
	ack, err := q.js.Publish(ctx, subject(q.id, topicWork), encode(t))
	if err != nil {
		q.stream = nil
		return 0, err
	}
	return ack.Sequence, nil
}

// withdraw saves workers the time of a task whose answer no longer counts.
func (q *queue) withdraw(ctx context.Context, sequence uint64) {
	ctx, cancel := q.bounded(ctx)
	defer cancel()
	// After a restart of the server, that place may hold another search's task.
	if q.stream != nil {
		if msg, err := q.stream.GetMsg(ctx, sequence); err == nil && msg.Subject == subject(q.id, topicWork) {
			_ = q.stream.DeleteMsg(ctx, sequence) // a late answer is ignored anyway
		}
	}
	if ctx.Err() != nil { // a server that hangs is waited for once, not for each loan
		q.stream = nil
	}
}

// remove deletes this search's part of the queue; failing that, it expires.
func (q *queue) remove(ctx context.Context) {
	if q.stream != nil {
		_ = q.stream.DeleteConsumer(ctx, q.id)
		_ = q.stream.Purge(ctx, jetstream.WithPurgeSubject(subject(q.id, topicWork)))
	}
}
