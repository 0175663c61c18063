package resource

// A remedy is a proposal that was solved and did help. Every proposal doubles a
// count or a cap, or halves a time, so that their gains can be compared; only the
// bottleneck of an overloaded system may get more. The analytic method tries
// them all; where the figures must come from a costlier method, it picks the few
// that are then solved again. No remedy leaves a model able to deadlock.

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/sync/errgroup"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/units"
	"lqn.dev/operator/solver/fault"
)

// Proposal is a change to one field that may help.
type Proposal struct {
	Path, From, To string
	// Enlarges is the task or the processor that it adds to, if it adds to one alone.
	Enlarges Target
	// count is To as a number, or zero if the field is not a count.
	count int
}

// Double proposes twice a count.
func Double(path string, count int) Proposal {
	return Proposal{Path: path, From: strconv.Itoa(count), To: strconv.Itoa(2 * count), count: 2 * count}
}

// Halve proposes half a time.
func Halve(path string, seconds float64) Proposal {
	return Proposal{Path: path, From: units.ExactSeconds(seconds), To: units.ExactSeconds(units.Round(seconds / 2))}
}

// PathStep writes a list's element for a path: by its name, or by its index if --set would split or trim the name.
func PathStep(name string, index int) string {
	if strings.Contains(name, "=") || strings.TrimSpace(name) != name {
		return strconv.Itoa(index)
	}
	return name
}

// FirstDistinct returns the first few proposals, each path once.
func FirstDistinct(proposals []Proposal, few int) []Proposal {
	var distinct []Proposal
	for _, p := range proposals {
		if len(distinct) < few && !slices.ContainsFunc(distinct, func(q Proposal) bool { return q.Path == p.Path }) {
			distinct = append(distinct, p)
		}
	}
	return distinct
}

const (
	// mostRemedies is how many are published, and mostCostlyTrials how many a costly method solves.
	mostRemedies     = 5
	mostCostlyTrials = 4
	// A gain below these is within the error that Auto allows the analytic method, so only the best such change is published.
	clearThroughputGain, clearResponseCut = 0.02, 0.05
)

// trials solves the proposals that are worth it.
func (p prober) trials(ctx context.Context) ([]trial, error) {
	proposals, quick := p.base.Proposals(), p.by(v1alpha1.MethodAnalytic)
	// The first few relieve the bottleneck. A backlog of messages shows no progress to go by, so there only the first grows.
	const reliefs = 3
	for i := range min(len(proposals), reliefs) {
		if i == 0 && p.base.Occupancy().Unbounded || Saturated(p.base.Prediction().Workloads) {
			proposals[i] = quick.enough(ctx, proposals[i])
		}
	}
	if p.method != v1alpha1.MethodAnalytic {
		screened, err := quick.try(ctx, proposals)
		if err != nil && !unsolvable(err) {
			return nil, err
		}
		var promising []Proposal
		for _, t := range best(screened, mostCostlyTrials) {
			promising = append(promising, t.Proposal)
		}
		// The others fill any places left, since the analytic method may be wrong about this model.
		proposals = FirstDistinct(append(promising, proposals...), mostCostlyTrials)
	}
	return p.try(ctx, proposals)
}

func remediesAmong(trials []trial) []v1alpha1.Remedy {
	var remedies []v1alpha1.Remedy
	for i, t := range best(trials, mostRemedies) {
		if i == 0 || t.drains || t.meets || t.unlocks || t.gain() >= clearThroughputGain || t.responseCut >= clearResponseCut {
			remedies = append(remedies, t.remedy)
		}
	}
	return remedies
}

// enough doubles a count again for as long as that helps, and leaves the system overloaded at the same place.
func (p prober) enough(ctx context.Context, proposal Proposal) Proposal {
	const mostDoublings, progress = 10, 0.2
	was := p.base.Prediction()
	for i := 0; i < mostDoublings && proposal.count > 0; i++ {
		after, err := p.solve(ctx, Change{Path: proposal.Path, Value: proposal.To})
		if err != nil || !usable(after) || !after.Occupancy().Unbounded {
			break
		}
		now := after.Prediction()
		if !SameResource(was.Bottleneck, now.Bottleneck) || Saturated(now.Workloads) && change(was.Throughput, now.Throughput, progress) <= 0 {
			break
		}
		was, proposal.count = now, 2*proposal.count
		proposal.To = strconv.Itoa(proposal.count)
	}
	return proposal
}

// SameResource reports whether two bottlenecks are one resource, or both absent.
func SameResource(a, b *v1alpha1.Bottleneck) bool {
	if a == nil || b == nil {
		return a == b
	}
	return a.Kind == b.Kind && a.Name == b.Name
}

// try solves each proposal, and returns those that gave usable figures.
func (p prober) try(ctx context.Context, proposals []Proposal) ([]trial, error) {
	before := p.base
	// Where a method has several algorithms, a copy may take a quicker one than the published figures did.
	if published := before.Status().Solver; len(proposals) > 0 && len(before.Deadlocks()) == 0 && (p.method != published.Method || published.Algorithm != "") {
		var err error
		if before, err = p.solve(ctx, Change{Path: LoadPath, Value: "1"}); err != nil {
			return nil, err
		}
	}
	if !usable(before) {
		return nil, fault.Refusef("the %s method does not converge on the unchanged model", p.method)
	}
	trials := make([]trial, len(proposals))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(min(runtime.GOMAXPROCS(0), 4)) // each holds a whole model in memory
	for i, proposal := range proposals {
		group.Go(func() error {
			after, err := p.solve(ctx, Change{Path: proposal.Path, Value: proposal.To})
			if err == nil && usable(after) {
				trials[i] = p.compare(proposal, before, after)
			}
			if errors.As(err, new(fault.List)) || errors.As(err, new(*deadlockError)) { // the first, as for replicas that a fanOut fixes
				return nil
			}
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	return slices.DeleteFunc(trials, func(t trial) bool { return t.Path == "" }), nil
}
