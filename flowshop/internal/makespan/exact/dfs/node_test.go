package dfs

import (
	"bytes"
	"reflect"
	"testing"
)

var storedNode = []byte{1, 1, 1, 2, 1, 0, 2, 3, 1}

func TestStoredNodes(t *testing.T) {
	c, want := JobCodec(4), []Node{{Ends: [2][]int16{{2}, {0}}, Next: []int16{3, 1}, Side: Back}}
	if got, _, err := c.Decode(storedNode); err != nil || !reflect.DeepEqual(got, want) || !bytes.Equal(c.Encode(nil, want), storedNode) {
		t.Errorf("got %v, %v and %v", got, err, c.Encode(nil, want))
	}
	for fault, data := range map[string][]byte{
		"unknown job":  {1, 0, 1, 4, 0, 0},
		"repeated job": {1, 0, 1, 2, 1, 2, 0},
		"no job left":  {1, 0, 4, 0, 1, 2, 3, 0, 0},
		"unknown side": {1, 2, 0, 0, 0},
		"cut short":    storedNode[:5],
	} {
		if _, _, err := c.Decode(data); err == nil {
			t.Errorf("%s: accepted", fault)
		}
	}
	for _, side := range Sides {
		if _, _, err := JobCodec(4, side).Decode(storedNode); err == nil {
			t.Errorf("a pass from side %d accepted jobs at both", side)
		}
	}
}

// A packet and its nodes must be written so that they read the same.
func FuzzPacket(f *testing.F) {
	f.Add(append(Packet{Digest: []byte("digest"), work: 7, refutedAt: 1.5, nodes: storedNode}.Encode(), 1, 2, 3))
	f.Fuzz(func(t *testing.T, data []byte) {
		p, err := DecodePacket(data)
		if err != nil {
			return
		}
		if again, err := DecodePacket(append(p.Encode(), p.Records...)); err != nil || !reflect.DeepEqual(again, p) {
			t.Errorf("%v was read back as %v, %v", p, again, err)
		}
		c := JobCodec(4)
		nodes, _, err := c.Decode(p.nodes)
		if err != nil {
			return
		}
		if again, _, err := c.Decode(c.Encode(nil, nodes)); err != nil || !reflect.DeepEqual(again, nodes) {
			t.Errorf("%v was read back as %v, %v", nodes, again, err)
		}
	})
}
