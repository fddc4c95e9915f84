package bench

import (
	"fmt"
	"testing"
	"time"

	"github.com/sdstpar/sdstpar/flowshop"
)

// defaultRun measures what a user gets on two threads without choosing a method, on
// shops that are not Ruiz's.
func defaultRun(b *testing.B) {
	settings := within(10*time.Second, flowshop.Auto, 2)
	for _, first := range []int{1, 31, 61} {
		for number := first; number < first+10; number++ {
			name := fmt.Sprintf("ta%03d", number)
			b.Run("shop="+name, func(b *testing.B) { solves(b, shop(b, name), settings) })
		}
	}
	for seed := uint64(1); seed <= 5; seed++ {
		b.Run(fmt.Sprintf("shop=families/seed=%d", seed), func(b *testing.B) {
			solves(b, generated(b, familyClass(100, 5, 10, seed)), settings)
		})
	}
}
