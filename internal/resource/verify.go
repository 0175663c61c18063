package resource

// The Auto method: analytic figures, checked by simulation.

import (
	"cmp"
	"errors"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/solver/fault"
	"lqn.dev/operator/solver/model"
)

// Answer is what Auto compares of one method's figures.
type Answer struct {
	Converged bool
	Workloads []model.WorkloadResult
	// Figures are all the other means that status shows. One that only one method gives is not compared.
	Figures []Figure
	// Backlog says that some queue grows without bound, whether or not a workload waits for it.
	Backlog bool
	// Events is how many a simulation ran. Zero stands for all of its budget.
	Events int64
}

// Auto is one use of the Auto method.
type Auto struct {
	// Settings may replace the default precision and budget.
	Settings v1alpha1.SolverSpec
	// Parts is the size of the model: its entries, stations or steps.
	Parts int
	// Limits are the objectives, on whose verdicts the methods must agree too.
	Limits []Limit
	// Analytic is called once, and then Simulate a few times at most; keep its last result.
	// Either may return a *fault.Refusal.
	Analytic func() (Answer, error)
	Simulate func(Effort) (Answer, error)
	// Resumes says that Simulate goes on from where it last ended, so that its events count those of the earlier calls.
	Resumes bool
}

// Choice is the outcome of the Auto method.
type Choice struct {
	// Method is the one whose figures to publish.
	Method v1alpha1.Method
	// Percentiles says that the simulation's are fit to publish beside analytic figures.
	Percentiles  bool
	Verification *v1alpha1.Verification
}

// Choose runs both methods and says which to believe.
func (a Auto) Choose() (Choice, error) {
	analytic, err := a.Analytic()
	if refusal, ok := errors.AsType[*fault.Refusal](err); ok {
		return a.simulateOnly(refusal)
	} else if err != nil {
		return Choice{}, err
	}
	c, err := a.check(analytic, a.firstEffort())
	if refusal, ok := errors.AsType[*fault.Refusal](err); ok {
		return unchecked(v1alpha1.MethodAnalytic, "Not checked by simulation: "+refusal.Reason+"."), nil
	} else if err != nil {
		return Choice{}, err
	}
	return c.choice(), nil
}

// check simulates until the verdict is firm and the figures to publish are precise, or the budget allows no better.
// A user who asks for a coarse precision gets one run.
func (a Auto) check(analytic Answer, effort Effort) (comparison, error) {
	n := plan{left: float64(a.budget()), modest: modestShare * float64(a.budget()), spare: restartSpare, first: true}
	if a.Resumes {
		n.spare = resumeSpare
	}
	for run := 1; ; run++ {
		simulated, err := a.Simulate(effort)
		if err != nil {
			return comparison{}, err
		}
		c := compare(analytic, simulated, a.Limits)
		if n.spent = float64(cmp.Or(simulated.Events, effort.MaxEvents)); !a.Resumes {
			n.left -= n.spent
		}
		next, again := n.nextEffort(c)
		// A run that was allowed as much as the next would only repeat itself, unless the precision stopped it.
		stuck := effort.MaxEvents >= next.MaxEvents && (!simulated.Converged || effort.Precision == next.Precision)
		if !again || stuck || run == mostRuns || a.Settings.Precision > finePrecision {
			return c, nil
		}
		effort, n.first = next, n.first && !simulated.Converged
	}
}

func (a Auto) simulateOnly(why *fault.Refusal) (Choice, error) {
	c, err := a.check(Answer{}, Effort{Precision: cmp.Or(a.Settings.Precision, finePrecision), MaxEvents: a.budget()})
	if refusal, ok := errors.AsType[*fault.Refusal](err); ok {
		return Choice{}, fault.Refusef("no method can solve the model. Analytic: %s. Simulation: %s", why.Reason, refusal.Reason)
	} else if err != nil {
		return Choice{}, err
	}
	return simulationOnly("Simulated, with no analytic figures to compare: "+why.Reason+".", c.simulated), nil
}

func simulationOnly(message string, simulated Answer) Choice {
	choice := unchecked(v1alpha1.MethodSimulation, message)
	nameRough(choice.Verification, simulated)
	return choice
}

func unchecked(method v1alpha1.Method, message string) Choice {
	return Choice{Method: method, Verification: &v1alpha1.Verification{Verdict: v1alpha1.VerdictUnchecked, Message: message}}
}
