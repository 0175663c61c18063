package modeltest

import "math"

// Pool is an M/M/c queue, as closed forms give it (Kleinrock, Queueing Systems, volume 1, chapter 3).
type Pool struct {
	PerSecond, ServiceSeconds float64
	Threads                   int
}

// weights are the unnormalized chances of 0 to most requests.
func (p Pool) weights(most int) (last, sum float64) {
	last, sum = 1, 1
	for n := 1; n <= most; n++ {
		last *= p.PerSecond * p.ServiceSeconds / float64(min(n, p.Threads))
		sum += last
	}
	return last, sum
}

// LostShare is the share of arrivals that find every thread and every waiting place taken.
func (p Pool) LostShare(places int) float64 {
	full, sum := p.weights(p.Threads + places)
	return full / sum
}

// MeanSeconds is the response time with no bound on the queue, by Erlang's C formula. It is infinite for an overload.
func (p Pool) MeanSeconds() float64 {
	load := p.PerSecond * p.ServiceSeconds / float64(p.Threads)
	if load >= 1 {
		return math.Inf(1)
	}
	blocked := p.LostShare(0)
	return p.ServiceSeconds * (1 + blocked/(1-load*(1-blocked))/(float64(p.Threads)*(1-load)))
}
