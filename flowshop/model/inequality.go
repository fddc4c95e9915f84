package model

import "github.com/sdstpar/sdstpar/engine"

// literal is a binary column or, negated, 1 less that column.
type literal struct {
	column  int
	negated bool
}

func (l literal) not() literal { return literal{l.column, !l.negated} }

func (l literal) at(x []float64) float64 {
	if l.negated {
		return 1 - x[l.column]
	}
	return x[l.column]
}

// inequality is a row "the terms add up to at least limit" in the making. Its
// constants stay in whole ticks until it is done, so none is rounded.
type inequality struct {
	value func(ticks int64) float64
	terms []engine.Term
	limit int64
}

// from says that a time column is at least so many ticks.
func (t *times) from(column int, ticks int64) inequality {
	return inequality{t.value, append(make([]engine.Term, 0, 3), engine.Times(1, column)), ticks}
}

// apart says that two time columns are at least so many ticks apart.
func (t *times) apart(earlier, later int, ticks int64) inequality {
	q := t.from(later, ticks)
	q.terms = append(q.terms, engine.Times(-1, earlier))
	return q
}

// plus eases the inequality by so many ticks for each of the literals that is 1.
func (q inequality) plus(ticks int64, literals ...literal) inequality {
	for _, l := range literals {
		factor := q.value(ticks)
		if l.negated {
			factor, q.limit = -factor, q.limit-ticks
		}
		q.terms = append(q.terms, engine.Times(factor, l.column))
	}
	return q
}

func (q inequality) row() engine.Row { return engine.AtLeast(q.value(q.limit), q.terms...) }
