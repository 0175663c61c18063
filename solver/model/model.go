// Package model is the layered queueing network that every engine reads, its
// validation, and the result that every engine gives.
//
// A Model has no defaults: whoever builds one fills in every count, speed and
// variability. Parts refer to each other by name. Engines take a model that has
// passed Validate, and never change it.
package model

import "lqn.dev/operator/solver/fault"

// Unlimited stands for a number of threads or cores that never runs out.
const Unlimited = -1

// Model is a layered queueing network: tasks that call each other's entries
// and run on processors. Processors, tasks and entries each have their own set
// of names; activities are named within their task.
type Model struct {
	Name       string
	Processors []Processor
	Tasks      []Task
}

// ProcessorScheduling is how a processor shares its cores.
type ProcessorScheduling int

const (
	// FCFS runs slices in order of arrival. A thread keeps its core across an
	// asynchronous send, and gives it up at a synchronous call or an activity's end.
	FCFS ProcessorScheduling = iota
	// ProcessorSharing runs n jobs on c cores each at the rate min(1, c/n).
	ProcessorSharing
	// Random starts a waiting slice chosen at random.
	Random
	// HeadOfLine starts the waiting slice whose task has the highest Priority.
	HeadOfLine
	// Preemptive is HeadOfLine that also interrupts a less urgent slice, which later resumes.
	Preemptive
	// FairShare shares the cores among Groups, and evenly within each.
	FairShare
)

// Processor is a set of identical cores with one queue.
type Processor struct {
	At   fault.Place
	Name string
	// Cores is for each replica. With Unlimited, Scheduling has no effect.
	Cores int
	// Replicas is the number of copies. It divides the Replicas of each of its
	// tasks, and task replica i of n runs on processor replica i*Replicas/n.
	Replicas int
	// Speed divides every demand.
	Speed      float64
	Scheduling ProcessorScheduling
	Groups     []Group
}

// Group is a set of tasks with a share of a FairShare processor.
type Group struct {
	At   fault.Place
	Name string
	// Share is the fraction of all cores that the group is guaranteed.
	Share float64
	// Cap forbids the group more than its share, even of idle cores.
	Cap bool
}

// TaskKind is the part that a task plays.
type TaskKind int

const (
	// Server takes requests from one queue with a pool of threads.
	Server TaskKind = iota
	// Client is a closed workload (a reference task). Each of its Threads
	// thinks, then runs one of its entries, chosen uniformly, through all phases.
	Client
	// Semaphore has Threads tokens, taken at its Wait entry and returned at its Signal entry.
	Semaphore
	// ReadWriteLock admits one writer, or up to Threads readers.
	ReadWriteLock
)

// QueueOrder is the order in which a task takes waiting requests.
type QueueOrder int

const (
	// ByArrival takes the oldest request.
	ByArrival QueueOrder = iota
	// ByPriority takes the oldest request to the entry with the highest Priority.
	ByPriority
	// ByPreemption is ByPriority for a task declared preemptive in an LQNS file.
	ByPreemption
	// ByPolling visits the entries in turn, taking one request from each.
	ByPolling
)

// SliceShape is the distribution of a client's slices of demand.
type SliceShape int

const (
	// ByVariability follows each activity's CV2.
	ByVariability SliceShape = iota
	// Pareto has a heavy tail, for bursty clients.
	Pareto
	// Uniform is even between zero and twice the mean.
	Uniform
)

// Task is a service, a population of clients, or a lock.
type Task struct {
	At   fault.Place
	Name string
	Kind TaskKind
	// Processor is empty for a task whose demands never wait for a core.
	Processor string
	// Group is the task's group on a FairShare processor.
	Group string
	// Priority counts on a priority processor; larger is more urgent.
	Priority int
	// Threads is for each replica: threads, clients, tokens or readers, as Kind says.
	Threads int
	// Replicas is the number of copies, each with its own queue and threads.
	Replicas int
	// ThinkSeconds is a client's mean pause between cycles, exponentially distributed.
	ThinkSeconds float64
	Slices       SliceShape
	QueueOrder   QueueOrder
	// QueueLimit bounds the asynchronous messages and open arrivals that wait
	// at one replica; more are dropped. Zero is no bound.
	QueueLimit int
	// StartsEmpty makes a semaphore begin with no tokens.
	StartsEmpty bool
	FanOuts     []FanOut
	Entries     []Entry
	Activities  []Activity
	Precedences []Precedence
}

// FanOut limits which replicas of a server each replica of the caller reaches:
// caller i reaches servers (i*Replicas + k) mod n for k below Replicas, where n
// is the server's count. The fan-in, callers*Replicas/n, must be a whole number.
// With no FanOut, every caller reaches every replica.
//
// A call goes to one of the replicas in reach, chosen uniformly. The exception
// is a Deterministic call with a FanOut that divides its Mean: that visits each
// replica in reach equally often, as in LQNS files.
type FanOut struct {
	At       fault.Place
	Task     string
	Replicas int
}

// LockRole is what an entry of a semaphore or a read-write lock does.
type LockRole int

// The roles of entries. Wait and Signal belong to a Semaphore, the last four to a ReadWriteLock.
const (
	NoRole LockRole = iota
	Wait
	Signal
	ReadLock
	ReadUnlock
	WriteLock
	WriteUnlock
)

// Entry is one kind of request to a task. It has either Phases or a Start.
type Entry struct {
	At   fault.Place
	Name string
	// ArrivalsPerSecond is an open Poisson workload, in total over the replicas,
	// among which it is spread at random.
	ArrivalsPerSecond float64
	// Priority counts on a task that is ordered by priority; larger is more urgent.
	Priority int
	Role     LockRole
	// Phases are one to three, and unnamed. The reply leaves after the first;
	// the thread stays busy through the others.
	Phases []Activity
	// Start names the first of the task's Activities to run.
	Start    string
	Forwards []Forward
}

// Forward passes a request on at the reply, to one replica in reach. The caller
// stays blocked, and the forwarding thread goes on. An entry's forwards exclude each other.
type Forward struct {
	At          fault.Place
	To          string
	Probability float64
}

// CallOrder says how the number of calls varies from one run of an activity to the next.
type CallOrder int

const (
	// Stochastic calls target i after each slice with probability Mean_i/(Y+1),
	// where Y is the sum of the means, and otherwise finishes.
	Stochastic CallOrder = iota
	// Deterministic makes the calls in order: the whole part of each Mean every
	// time, and one more with the probability of its fraction.
	Deterministic
)

// Activity is a stretch of sequential work: a delay, then slices of demand with
// a call between each two. With Y calls on average, a slice has the mean DemandSeconds/(Y+1).
type Activity struct {
	At   fault.Place
	Name string
	// DemandSeconds is the mean CPU time at speed 1. Zero asks nothing of the processor.
	DemandSeconds float64
	// CV2 is a slice's squared coefficient of variation: 0 constant, below 1
	// gamma, 1 exponential, above 1 two-stage hyperexponential.
	CV2 float64
	// DelaySeconds is the mean of an exponential pause that holds the thread and no core.
	DelaySeconds float64
	Order        CallOrder
	Calls        []Call
	// RepliesTo names the entries whose callers are answered when the activity
	// ends. A request that nothing answers is answered when its thread finishes.
	RepliesTo []string
}

// Call is a request to another entry. A call or a forward within one task stays
// at the same replica, whatever the FanOuts, and needs a further thread there.
type Call struct {
	At fault.Place
	To string
	// Mean is the number of calls in one run of the activity, in total over the target's replicas.
	Mean float64
	// Async sends a message and does not wait for a reply.
	Async bool
}

// JoinKind says which of a precedence's From activities must have ended.
type JoinKind int

const (
	// JoinAny goes on whenever one of them ends: a sequence, or the end of a choice.
	JoinAny JoinKind = iota
	// JoinAll waits for all of them, or for a Quorum.
	JoinAll
)

// SplitKind says which of a precedence's To activities run.
type SplitKind int

const (
	// SplitChoice runs one branch, with its Weight as the probability. A sequence has one branch, of weight 1.
	SplitChoice SplitKind = iota
	// SplitAll runs all branches in parallel. The thread is free when all have ended.
	SplitAll
	// SplitLoop runs branch i with probability Weight_i/(sum of weights+1) and
	// comes back when that branch's activities end; otherwise it goes on to Exit.
	SplitLoop
)

// Precedence is one step of an activity graph: after From, run To. An activity
// is in the From of at most one precedence, and in the To or Exit of at most one.
type Precedence struct {
	At   fault.Place
	Join JoinKind
	From []string
	// Quorum is how many of From suffice for JoinAll. Zero means all.
	Quorum int
	Split  SplitKind
	// To is empty for a join that nothing follows.
	To []Branch
	// Exit is the activity after a loop, if there is one.
	Exit string
}

// Branch is a way out of a precedence.
type Branch struct {
	Activity string
	// Weight is a probability for SplitChoice, a mean count for SplitLoop, and 1 for SplitAll.
	Weight float64
}
