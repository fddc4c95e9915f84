package twosided_test

import (
	"testing"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/boundtest"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/twosided"
)

func prove(tr boundtest.Trial) {
	tr.Drive(twosided.New(tr.Shop))
	tr.ExpectProof()
}

func TestAgreesWithEnumeration(t *testing.T) { boundtest.Enumerated(t, prove) }

func TestOptimumDoesNotDependOnTheIncumbent(t *testing.T) { boundtest.Larger(t, prove) }
