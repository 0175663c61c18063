//go:build e2e

package install

import (
	"debug/buildinfo"
	"debug/elf"
	"os"
	"path"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	v1 "github.com/google/go-containerregistry/pkg/v1"

	"lqn.dev/operator/hack/internal/image"
	"lqn.dev/operator/internal/version"
)

func TestMadeImageIsTheDockerfiles(t *testing.T) {
	for _, arch := range []string{"amd64", "arm64"} {
		t.Run(arch, func(t *testing.T) {
			if arch != runtime.GOARCH {
				needCrossBuilds(t)
			}
			followed, err := buildImage(arch)
			if err != nil {
				t.Fatal(err)
			}
			checkSmallStaticAndNonRoot(t, followed, arch)

			archive, made := makeImage(t, arch), filepath.Join(t.TempDir(), "files")
			settings, err := image.Unpack(archive, made)
			if err != nil {
				t.Fatal(err)
			}
			// A builder adds a PATH, and the Dockerfile has no ENV.
			want := v1.Config{User: followed.user, Entrypoint: followed.entrypoint, WorkingDir: path.Join("/", followed.workDir)}
			settings.Env = slices.DeleteFunc(settings.Env, func(variable string) bool { return strings.HasPrefix(variable, "PATH=") })
			if diff := cmp.Diff(want, settings, cmpopts.EquateEmpty()); diff != "" {
				t.Errorf("settings (-Dockerfile +make image):\n%s", diff)
			}
			if diff := cmp.Diff(recipes(t, followed.root), recipes(t, made)); diff != "" {
				t.Errorf("programs (-Dockerfile +make image):\n%s", diff)
			}
			run(t, "cmp", archive, makeImage(t, arch))
			if got, want := run(t, "tar", "-xOf", archive, "manifest.json"), `["lqn-operator:`+version.Version+`"]`; !strings.Contains(got, want) {
				t.Errorf("the archive lists %s, want the installers' name, %s", got, want)
			}
		})
	}
}

func makeImage(t *testing.T, arch string) (archive string) {
	t.Helper()
	dist := t.TempDir()
	run(t, "make", "image", "DIST="+dist, "ARCHITECTURES="+arch)
	return filepath.Join(dist, "image.tar")
}

// recipes gives the toolchain, package, modules and flags of each program in a
// folder. The programs' bytes cannot be compared, since they name their source's folder.
func recipes(t *testing.T, dir string) map[string]string {
	t.Helper()
	entries, err := os.ReadDir(dir)
	if err != nil {
		t.Fatal(err)
	}
	found := map[string]string{}
	for _, entry := range entries {
		info, err := buildinfo.ReadFile(filepath.Join(dir, entry.Name()))
		if err != nil {
			t.Fatal(err)
		}
		found[entry.Name()] = info.String()
	}
	return found
}

func checkSmallStaticAndNonRoot(t *testing.T, built *stage, arch string) {
	if built.base != "scratch" || !slices.Equal(built.entrypoint, []string{"/manager"}) {
		t.Errorf("the image is %v on %s, want /manager on scratch", built.entrypoint, built.base)
	}
	user, _, _ := strings.Cut(built.user, ":")
	if id, err := strconv.Atoi(user); err != nil || id == 0 {
		t.Errorf("the user is %q, want a number other than 0", built.user)
	}
	// The programs take 78 MB. The rest leaves room for our own code to grow, but not for a large new library.
	const mostMegabytes = 90
	entries, err := os.ReadDir(built.root)
	if err != nil {
		t.Fatal(err)
	}
	var names []string
	var megabytes float64
	for _, entry := range entries {
		info, err := entry.Info()
		if err != nil {
			t.Fatal(err)
		}
		names, megabytes = append(names, entry.Name()), megabytes+float64(info.Size())/1e6
		checkPlatform(t, built.resolve(entry.Name()), "linux", arch)
		program, err := elf.Open(built.resolve(entry.Name()))
		if err != nil {
			t.Fatal(err)
		}
		if slices.ContainsFunc(program.Progs, func(p *elf.Prog) bool { return p.Type == elf.PT_INTERP }) {
			t.Errorf("%s needs a dynamic loader, which the image lacks", entry.Name())
		}
		program.Close()
	}
	if diff := cmp.Diff([]string{"manager", "worker"}, names); diff != "" {
		t.Errorf("the image's files (-want +got):\n%s", diff)
	}
	t.Logf("The image holds %.0f MB.", megabytes)
	if megabytes > mostMegabytes {
		t.Errorf("want at most %d MB", mostMegabytes)
	}
}

func checkPlatform(t *testing.T, program, system, arch string) {
	t.Helper()
	info, err := buildinfo.ReadFile(program)
	if err != nil {
		t.Fatal(err)
	}
	for key, value := range map[string]string{"GOOS": system, "GOARCH": arch, "CGO_ENABLED": "0"} {
		if !slices.Contains(info.Settings, debug.BuildSetting{Key: key, Value: value}) {
			t.Errorf("%s was not built with %s=%s: %v", program, key, value, info.Settings)
		}
	}
}
