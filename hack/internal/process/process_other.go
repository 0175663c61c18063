//go:build !linux

package process

import (
	"errors"
	"os/exec"
	"syscall"
)

// dieWithParent asks for nothing: only Linux can tie a child's life to its parent's.
func dieWithParent() *syscall.SysProcAttr { return nil }

// CanConfine is false, since an image's programs are for Linux.
func CanConfine() bool { return false }

// Confine needs Linux.
func Confine(*exec.Cmd, string, string) error { return errors.ErrUnsupported }
