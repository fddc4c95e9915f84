// Package cluster spreads a tree search over many machines, on NATS JetStream.
//
// A [Leader] keeps the whole tree. It lends a few subtrees at a time through a
// work queue; a process in [Work] searches them for about a second and sends
// back what is left. A loan counts as in progress until its first answer
// arrives or its lease runs out, so workers may come, go, hang and die at any time.
//
// In this package a worker is a remote worker: a whole process, with threads of its own.
//
// Solutions are checked by whoever receives them. That a subtree holds no better
// one cannot be checked, so admit only workers that you trust.
package cluster

import (
	"encoding/json"
	"strings"
	"time"
	"unicode"

	"github.com/nats-io/nats.go"
)

// protocol is the version of the messages and of the encodings inside them.
const protocol = 1

// discoverSubject, and the field Protocol of hello and invitation, stay the same
// in every version, so that a mismatch can be told.
const discoverSubject = "sdstpar.discover"

// stream is the work queue of all searches on a server.
const stream = "SDSTPAR"

// The topics of one search.
const (
	topicWork   = "work"   // task, through the stream
	topicState  = "state"  // state, to all workers
	topicReport = "report" // report, to the leader
	topicGet    = "get"    // a chunk of a large blob, from the leader
	topicPut    = "put"    // and to it
)

// subject names a topic of the search with that identifier.
func subject(id, topic string) string { return "sdstpar." + id + "." + topic }

// timeSlice is how long a worker keeps a loan unless it is recalled.
const timeSlice = time.Second

// hello asks every leader on the server for an invitation.
type hello struct {
	Protocol int
	Name     string
}

type invitation struct {
	Protocol int
	// ID is new for each leader, so nothing of an earlier one can be mistaken for it.
	ID, Search string
	Problem    blob
	Lease      time.Duration
	// Threads counts those of the workers that it has.
	Threads int
}

// usable reports whether a leader could have sent it: the identifier becomes
// part of subjects, and the lease sets the pace of heartbeats.
func (i invitation) usable() bool {
	odd := func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) }
	return i.ID != "" && len(i.ID) <= 64 && !strings.ContainsFunc(i.ID, odd) && i.Lease >= shortestLease
}

// solution is an incumbent. Its value is a claim, until the receiver has checked it.
type solution struct {
	Value float64
	Data  blob
}

// state is broadcast at each change, and as the leader's heartbeat.
type state struct {
	Best *solution
	// Recall says that someone is idle, so that loans should come back to be split.
	Recall bool
	Over   bool
}

type task struct {
	Number uint64
	Method string
	// SetupNumber changes whenever Setup does.
	SetupNumber     uint64
	Setup, Subtrees blob
}

// report is a worker's heartbeat, and carries whatever it has to say.
type report struct {
	Worker, Name string
	Threads      int
	// Task is the one that it holds, or 0.
	Task    uint64
	Best    *solution
	Result  *result
	Leaving bool
}

// Reports with more are dropped, so that no sum of them overflows.
const maxThreads, maxNodes = 1 << 20, 1 << 48

// usable reports whether a worker could have sent it.
func (r report) usable() bool {
	return r.Threads >= 0 && r.Threads <= maxThreads && (r.Result == nil || (r.Result.Nodes >= 0 && r.Result.Nodes <= maxNodes))
}

type result struct {
	Rest  blob
	Nodes int64
	// Pruned is the value that the subtrees were pruned by, if there was one.
	Pruned *float64
	// Exhausted says that the worker ran out of nodes in Took.
	Exhausted bool
	Took      time.Duration
}

func encode(message any) []byte {
	data, err := json.Marshal(message)
	if err != nil {
		panic(err) // no message can hold a value that JSON lacks
	}
	return data
}

func decode[T any](msg *nats.Msg) (message T, ok bool) {
	err := json.Unmarshal(msg.Data, &message)
	return message, err == nil
}
