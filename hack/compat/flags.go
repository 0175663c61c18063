package main

// Flags are read from each program's --help, as a user finds them.

import (
	"context"
	"regexp"
	"strings"

	"lqn.dev/operator/hack/internal/release"
)

var (
	// flagLine has a shorthand, a name, the value if the flag takes one, and a description.
	flagLine    = regexp.MustCompile(`(?m)^ +(?:(-\w), )?(--[\w-]+)(?: (\S+))?  +(.*)$`)
	flagDefault = regexp.MustCompile(`\(default (\S+)\)$`)
	commandList = regexp.MustCompile(`(?m)^[\w ]*Commands:\n((?:  .*\n)+)`)
)

func addFlags(ctx context.Context, facts release.Facts, programs string) error {
	for queue := []string{"lqn", "manager", "worker"}; len(queue) > 0; queue = queue[1:] {
		help, err := observe(prepare(ctx, programs, queue[0]+" --help"))
		if err != nil {
			return err
		}
		queue = append(queue, addHelp(facts, queue[0], string(help.stdout)+string(help.stderr))...)
	}
	return nil
}

// addHelp adds the facts in one command's help, and returns its subcommands.
func addHelp(facts release.Facts, command, help string) (subcommands []string) {
	facts.Addf("command: %s", command)
	for _, match := range flagLine.FindAllStringSubmatch(help, -1) {
		shorthand, flag, value, description := match[1], command+" "+match[2], match[3], match[4]
		if value == "" {
			facts.Addf("flag: %s is a switch", flag)
		} else {
			facts.Addf("flag: %s takes a value", flag)
		}
		if shorthand != "" {
			facts.Addf("flag: %s is also %s", flag, shorthand)
		}
		if choices := strings.Split(value, "|"); len(choices) > 1 {
			for _, choice := range choices {
				facts.Addf("flag: %s takes %s", flag, choice)
			}
		}
		if fallback := flagDefault.FindStringSubmatch(description); fallback != nil {
			facts.Addf("flag: %s defaults to %s", flag, fallback[1])
		}
	}
	for _, list := range commandList.FindAllStringSubmatch(help, -1) {
		for line := range strings.Lines(list[1]) {
			subcommands = append(subcommands, command+" "+strings.Fields(line)[0])
		}
	}
	return subcommands
}
