package analytic

// station is a queue with servers: the cores of a processor or the threads of a
// task. Replicas are alike, so one station stands for them all.
type station struct {
	// task is a pool's task; a processor has none.
	task      int
	processor int
	servers   float64
	replicas  float64
	order     discipline
	streams   []*stream
	// pool is the holder that a pool's threads are to the stations that they use.
	pool *holder
	// first is a pool's first node, if all the pool's callers come before it.
	first *node
	// priorities lists those of the streams.
	priorities []int
	// group is set for a part of a fair-share processor, whose servers change with the load.
	group *group
	// claims are the holders of the requests that come here, outermost first.
	claims []claim
	// reach bounds the requests that can be at one replica at once.
	reach float64
	// nesting is how many of a pool's threads one request can hold or ask for at once.
	nesting float64
	// unit is a typical service time.
	unit float64

	fading fading
	// steepness is the elasticity of the queue length in the load, over what it
	// would be for a single server with the same wait.
	steepness float64
	// allowed is the factor by which the last change in the waits will change the throughput.
	allowed float64
	// busy is the mean number of busy servers at one replica, and meanWait the wait of an average request.
	busy, meanWait float64
}

type discipline int

const (
	inOrder discipline = iota
	sharing
	headOfLine
	preemptive
)

// shares reports whether the servers are shared among all who are present.
func (d discipline) shares() bool { return d == sharing }

// stream is a flow of requests to a station that all wait alike.
type stream struct {
	station *station
	key     streamKey
	// holds is, by claim of the station, the chance that a request holds it.
	holds []float64
	// mine is, by claim, the share of the requests that hold it that come from one given replica of it.
	mine []float64
	load
	// wait is the mean wait, or at a shared processor the time lost for each second of demand.
	wait float64
	// square is the mean of its square.
	square float64
	// past is the mean trace with which requests come, and returning the share that have been here before.
	past      trace
	returning float64
	// lastWait is the wait of the previous visit of those, over the station's mean wait.
	lastWait float64
	// sees is the mean number of busy servers that requests found in the last pass.
	sees float64
	// handoffs is set at a processor with priorities.
	handoffs []handoff
	// opening is, at such a processor, the share of bursts that begin as soon as their request gets one of threads.
	opening float64
	threads *holder
	// nominal and held serve while the network is built.
	nominal float64
	held    []hold
}

// streamKey tells streams apart.
type streamKey struct {
	// task sends the requests, or is none for an open stream.
	task, chain int
	// branch is the holder of the parallel branch that sends them, or nil.
	branch   *holder
	tie      tie
	priority int
}

// tie says what waits for a request.
type tie int

const (
	// blocking holds the sender's thread, and all that waits for the sender.
	blocking tie = iota
	// afterReply holds the sender's thread alone.
	afterReply
	// forwarded holds all that waits for the sender, but not its thread.
	forwarded
	// free holds nothing.
	free
)

// load is what a stream brings to all the replicas of its station. The weights are rates.
type load struct {
	service mixture
	// late is the part of the service after the reply.
	late mixture
	// unloaded is the service if nothing waited below.
	unloaded mixture
}

// waiting returns the wait for a thread, or for a core that is not shared.
func (a *stream) waiting() timing {
	return timing{a.wait, max(a.square-a.wait*a.wait, 0)}
}

// lostBy returns what a burst of demand loses to the other users of a processor.
// Sharing stretches the burst by a factor that varies too. The variance of that
// factor is the one that makes the M/M/1 queue with processor sharing exact.
func (a *stream) lostBy(burst timing) timing {
	switch {
	case a.station == nil:
		return timing{}
	case a.station.order.shares():
		stretch := 1 + a.wait
		spread := a.square / (2 * stretch * (a.wait + 2))
		return timing{a.wait * burst.mean, stretch*stretch*(burst.variance+spread*burst.square()) - burst.variance}
	default:
		return a.waiting()
	}
}
