package process

import (
	"fmt"
	"os"
	"os/exec"
	"syscall"
)

// dieWithParent keeps a test that panics or times out from leaving a cluster behind.
func dieWithParent() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
}

// CanConfine says whether this program has the right to start a confined one.
func CanConfine() bool { return os.Geteuid() == 0 }

// Confine makes command run in a chroot, as a user given by UID:GID, with no
// other group. The command's path is then one inside root.
func Confine(command *exec.Cmd, root, user string) error {
	var credential syscall.Credential
	if _, err := fmt.Sscanf(user, "%d:%d", &credential.Uid, &credential.Gid); err != nil {
		return fmt.Errorf("the user %q is not UID:GID: %w", user, err)
	}
	command.Dir, command.SysProcAttr = "/", dieWithParent()
	command.SysProcAttr.Chroot, command.SysProcAttr.Credential = root, &credential
	return nil
}
