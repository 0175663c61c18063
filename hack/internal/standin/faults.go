package standin

import "slices"

// Fault is something that goes wrong with a pod.
type Fault int

// The first four faults hold a pod up, and it goes on once they are lifted.
const (
	none Fault = iota
	// Unschedulable leaves the pod Pending, with no node.
	Unschedulable
	// ImagePull leaves the container waiting in ImagePullBackOff.
	ImagePull
	// NoSandbox leaves the container waiting in ContainerCreating, with the cause in an event.
	NoSandbox
	// Stall reports the pod Running, but does not start its program.
	Stall
	// Killed ends the container with exit code 137 before its program does anything.
	Killed
	// OutOfMemory is Killed with the reason OOMKilled.
	OutOfMemory
	// Evicted is Killed by a node that is short of memory.
	Evicted
	// NoResult ends the container with exit code 0 before its program does anything.
	NoResult
	// Sidecar runs the program, but keeps the pod Running until it is deleted.
	Sidecar
	// PrivateImage is ImagePull for a pod that was made with no pull secret.
	PrivateImage
	// Preempted reports the pod Running, and then marks and deletes it as the scheduler would.
	Preempted
	// Silent reports the pod Running, and then nothing until it is lifted, as a node that is
	// cut off does. The pod outlasts its deadline, and stays Terminating if it is deleted.
	Silent
	// Lost is Silent, with the pod marked and deleted as one that does not tolerate such a node.
	Lost
)

type injection struct {
	namespace string
	fault     Fault
	once      bool
	spent     bool
}

// Inject gives a fault to every pod that appears in a namespace until lift is called.
func (n *Node) Inject(namespace string, fault Fault) (lift func()) {
	return n.inject(&injection{namespace: namespace, fault: fault})
}

// InjectOnce gives a fault to the next pod that appears in a namespace. Several
// calls give their faults to successive pods.
func (n *Node) InjectOnce(namespace string, fault Fault) (lift func()) {
	return n.inject(&injection{namespace: namespace, fault: fault, once: true})
}

func (n *Node) inject(added *injection) (lift func()) {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.injections = append(n.injections, added)
	return func() {
		n.mu.Lock()
		defer n.mu.Unlock()
		n.injections = slices.DeleteFunc(n.injections, func(i *injection) bool { return i == added })
	}
}

// claimInjection returns the injection that a new pod falls under, or nil. The caller holds n.mu.
func (n *Node) claimInjection(namespace string) *injection {
	for _, i := range n.injections {
		if i.namespace == namespace && !i.spent {
			i.spent = i.once
			return i
		}
	}
	return nil
}

// fault is the fault that the pod was given when it appeared.
func (p *pod) fault() Fault {
	if p.injection == nil {
		return none
	}
	return p.injection.fault
}

// heldBy says whether the pod was given a fault that has not been lifted since.
func (p *pod) heldBy(fault Fault) bool {
	p.node.mu.Lock()
	defer p.node.mu.Unlock()
	return p.fault() == fault && slices.Contains(p.node.injections, p.injection)
}
