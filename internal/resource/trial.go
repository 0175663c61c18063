package resource

// What a proposal did, and whether that counts as help.

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/units"
)

const (
	// leastGain is the smallest that counts as help.
	leastGain = 0.01
	// leastLoss is the smallest share of lost requests that a remedy's message mentions.
	leastLoss = 0.00001
)

// trial is a proposal with what it did, against the unchanged model solved by the same method.
type trial struct {
	Proposal
	remedy v1alpha1.Remedy
	// throughputGain and responseCut are fractions, and zero where they are within a simulation's noise.
	throughputGain, responseCut float64
	// throughputNoise is the least throughputGain that is not zero.
	throughputNoise float64
	// drains is true when it ends a queue's growth without bound, and overflows when it starts one.
	drains, overflows bool
	// meets is true when it meets every objective, and some are missed without it.
	meets bool
	// unlocks is true when it ends a risk of deadlock.
	unlocks bool
	// wasLost and nowLost are the largest share that any entry drops. They are equal where they differ only by noise.
	wasLost, nowLost float64
	// overspills is true when it drops more, and more than the objectives allow for.
	overspills bool
}

func (p prober) compare(proposal Proposal, before, after Explainer) trial {
	was, now := before.Prediction(), after.Prediction()
	wasThroughput, wasResponse := uncertainty(was)
	nowThroughput, nowResponse := uncertainty(now)
	throughputNoise, responseNoise := beyondChance(wasThroughput, nowThroughput), beyondChance(wasResponse, nowResponse)
	wasUnbounded, unbounded := before.Occupancy().Unbounded, after.Occupancy().Unbounded
	t := trial{
		Proposal: proposal, throughputNoise: throughputNoise,
		throughputGain: change(was.Throughput, now.Throughput, max(0.001, throughputNoise)),
		responseCut:    -change(was.ResponseTimeSeconds, now.ResponseTimeSeconds, max(0.001, responseNoise)),
		// A simulation that has not converged may have missed a slight overload.
		drains: wasUnbounded && !unbounded && after.Status().Solver.Converged, overflows: unbounded && !wasUnbounded,
		meets:   len(Missed(p.base.Prediction().Objectives)) > 0 && len(Missed(was.Objectives)) > 0 && clearlyMeets(after),
		unlocks: len(p.base.Deadlocks()) > 0,
	}
	if t.unlocks { // a system that stops for good has no figures to gain on
		t.throughputGain, t.responseCut = 0, 0
	} else if wasLost, nowLost := worstLoss(before), worstLoss(after); nowLost.Most < wasLost.Least || nowLost.Least > wasLost.Most {
		t.wasLost, t.nowLost, t.overspills = wasLost.Value, nowLost.Value, nowLost.Value > wasLost.Value && DropsTooMany(after)
	}
	t.remedy = v1alpha1.Remedy{
		Path: proposal.Path, From: v1alpha1.Value(proposal.From), To: v1alpha1.Value(proposal.To), Method: p.method,
		Throughput: now.Throughput, ResponseTimeSeconds: now.ResponseTimeSeconds, NextBottleneck: now.Bottleneck,
		Message: t.effects(len(now.Workloads) > 0, unbounded),
	}
	return t
}

// beyondChance turns two 95% intervals into a gap of four standard errors, which chance exceeds about once in 10,000 times.
func beyondChance(a, b float64) float64 { return 2 * math.Hypot(a, b) }

// clearlyMeets reports whether every objective is met, in a simulation by more than its noise.
func clearlyMeets(m Explainer) bool {
	inDoubt := func(strain Range) bool { return strain.Most > 1 }
	if trustIn(m).simulated && slices.ContainsFunc(Strains(m)[:len(m.Limits())], inDoubt) {
		return false
	}
	return Or(AllMet(m.Prediction().Objectives), false)
}

// change is the fraction by which a figure grew, or zero if that is within the noise or a figure is missing.
func change(was, now *float64, noise float64) float64 {
	if was == nil || now == nil || *was == 0 || math.Abs(*now / *was - 1) <= noise {
		return 0
	}
	return *now / *was - 1
}

func (t trial) helps() bool {
	return t.unlocks || !t.overflows && !t.overspills && (t.drains || t.meets || t.gain() >= leastGain || t.throughputGain >= 0 && t.responseCut >= leastGain)
}

// gain is the fraction by which more requests are served. Messages that are not dropped count, though they are in no workload's throughput.
func (t trial) gain() float64 {
	if t.nowLost < t.wasLost {
		return max(t.throughputGain, (t.wasLost-t.nowLost)/max(1-t.wasLost, leastGain))
	}
	return t.throughputGain
}

func (t trial) effects(hasWorkloads, unbounded bool) string {
	var effects []string
	time := "makespan "
	if hasWorkloads {
		time = "response time "
	}
	if t.throughputGain != 0 {
		effects = append(effects, "throughput "+SignedPercent(t.throughputGain))
	}
	if t.responseCut != 0 {
		effects = append(effects, time+SignedPercent(-t.responseCut))
	}
	if max(t.wasLost, t.nowLost) >= leastLoss && units.Significant(t.wasLost, lossDigits) != units.Significant(t.nowLost, lossDigits) {
		effects = append(effects, "drops "+lostPercent(t.nowLost)+" in place of "+lostPercent(t.wasLost))
	}
	if t.unlocks {
		effects = append(effects, "cannot deadlock")
	}
	switch {
	case t.drains:
		effects = append(effects, "no longer saturated")
	case unbounded:
		effects = append(effects, "still saturated")
	}
	if t.meets {
		effects = append(effects, meetsAll)
	}
	return strings.Join(effects, ", ")
}

const meetsAll = "meets every objective"

// Cure returns the first of the remedies that meets every objective where some are missed now, or nil.
func Cure(remedies []v1alpha1.Remedy) *v1alpha1.Remedy {
	if i := slices.IndexFunc(remedies, func(r v1alpha1.Remedy) bool { return strings.HasSuffix(r.Message, meetsAll) }); i >= 0 {
		return &remedies[i]
	}
	return nil
}

// SignedPercent writes a fractional change with its sign.
func SignedPercent(fraction float64) string {
	if fraction > 0 {
		return "+" + units.Percent(fraction)
	}
	return units.Percent(fraction)
}

// best orders the trials that help by throughput or, where that hardly grows, by response
// time, and keeps the first few. The best that meets every objective is always among them.
func best(trials []trial, few int) []trial {
	trials = slices.DeleteFunc(slices.Clone(trials), func(t trial) bool { return !t.helps() })
	seconds := func(t trial) float64 { return Or(t.remedy.ResponseTimeSeconds, math.MaxFloat64) }
	gain := func(t trial) float64 {
		if t.gain() >= 0 && t.gain() < leastGain {
			return 0
		}
		return t.gain()
	}
	drained := func(t trial) int {
		if t.drains {
			return 1
		}
		return 0
	}
	slices.SortStableFunc(trials, func(a, b trial) int {
		return cmp.Or(drained(b)-drained(a), cmp.Compare(gain(b), gain(a)), cmp.Compare(seconds(a), seconds(b)))
	})
	if i := slices.IndexFunc(trials, func(t trial) bool { return t.meets }); i >= few {
		trials[few-1] = trials[i]
	}
	return trials[:min(len(trials), few)]
}
