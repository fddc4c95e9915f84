package cluster

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/sdstpar/sdstpar/engine/search"
)

// minHold is how long a worker keeps a loan even if it is recalled.
const minHold = 20 * time.Millisecond

// assignment is the task that a worker holds.
type assignment struct {
	number uint64
	msg    jetstream.Msg
	// It goes back at due, or on a recall after earliest.
	earliest, due time.Time
	stop          context.CancelFunc
}

func (a *assignment) recall() {
	if time.Now().After(a.earliest) {
		a.stop()
	}
}

// takeTasks works on one task after another. Trouble with the server is no
// fault: the leader takes back whatever is lost.
func (s *session) takeTasks(ctx context.Context) error {
	js, err := jetstream.New(s.conn.Conn)
	if err != nil {
		return err
	}
	var consumer jetstream.Consumer
	for ctx.Err() == nil {
		var msg jetstream.Msg
		polling, cancel := context.WithTimeout(ctx, min(timeSlice, s.lease))
		if err = nil; consumer == nil {
			consumer, err = js.Consumer(polling, stream, s.client.id)
		}
		if err == nil {
			msg, err = consumer.Next(jetstream.FetchContext(polling))
		}
		if err != nil && polling.Err() == nil {
			pause(ctx, minHold)
		}
		if cancel(); err != nil {
			continue
		}
		if err := s.perform(ctx, msg); err != nil {
			return err
		}
	}
	return nil
}

// perform searches a task's subtrees for a while, and sends back what is left.
func (s *session) perform(ctx context.Context, msg jetstream.Msg) error {
	var t task
	if err := json.Unmarshal(msg.Data(), &t); err != nil {
		_ = msg.Term() // it is no task of ours
		return nil
	}
	began, hold := time.Now(), max(minHold, s.hold)
	a := &assignment{number: t.Number, msg: msg, earliest: began.Add(hold), due: began.Add(max(timeSlice, hold))}
	searching, stop := context.WithDeadline(ctx, a.due)
	defer stop()
	a.stop = stop
	s.current.Store(a)
	defer s.current.Store(nil)
	s.tell(report{Task: t.Number})

	before := s.run.Progress().Nodes
	rest, err := s.explore(ctx, searching, t)
	if err != nil {
		s.tell(report{Task: t.Number, Leaving: true})
		return err
	}
	outcome := &result{Nodes: s.run.Progress().Nodes - before, Exhausted: searching.Err() == nil, Took: time.Since(began)}
	// A node that takes longer than any hold would otherwise never be finished.
	if s.hold = 0; outcome.Nodes == 0 && !outcome.Exhausted {
		s.hold = min(2*hold, time.Hour)
	}
	if rest != nil {
		s.answer(ctx, a, outcome, rest)
	} else {
		// Each delivery would renew the loan, so it would never run out.
		_ = msg.Term()
	}
	if s.run.Context().Err() != nil {
		// This process has its own proof, and can search no further; the leader's follows.
		pause(ctx, timeSlice)
	}
	return nil
}

// explore returns what is left of the task's subtrees; nil if they did not arrive.
func (s *session) explore(ctx, searching context.Context, t task) (search.Subtrees, error) {
	method := s.solve.Methods()[t.Method]
	if method == nil {
		return nil, fmt.Errorf("the leader asks for the method %q, which this worker lacks", t.Method)
	}
	loan, lost := s.client.fetch(ctx, t.Subtrees)
	var setup []byte
	if lost == nil && t.SetupNumber != s.setupNumber {
		setup, lost = s.client.fetch(ctx, t.Setup)
	}
	if lost != nil {
		return nil, nil //nolint:nilerr // the loan runs out, and the worker goes on
	}
	if t.SetupNumber != s.setupNumber {
		if err := s.restore(method, setup); err != nil {
			return nil, err
		}
		s.setupNumber = t.SetupNumber
	}
	return method.Explore(searching, s.Threads, loan)
}

// answer sends a result, with the solution that it rests on, and acknowledges
// the task once the leader has it.
func (s *session) answer(ctx context.Context, a *assignment, outcome *result, rest search.Subtrees) {
	if ctx.Err() != nil { // a worker that is told to stop still hands in its work
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(context.WithoutCancel(ctx), shutdownWait)
		defer cancel()
	}
	if value := s.run.Value(); !math.IsInf(value, 1) {
		outcome.Pruned = &value
	}
	best, err := s.betterSolution(ctx)
	if err == nil {
		outcome.Rest, err = s.client.send(ctx, rest)
	}
	if err == nil {
		_, err = s.client.request(ctx, topicReport, nil, s.sign(report{Task: a.number, Best: best, Result: outcome}))
	}
	if err == nil {
		_ = a.msg.Ack() // at worst the task is delivered again, and then ignored
	}
}
