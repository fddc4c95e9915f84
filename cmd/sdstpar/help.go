package main

import (
	"context"
	"fmt"
	"io"
	"strings"
)

// The help text's width, and the column in which its explanations start.
const helpWidth, helpIndent = 100, 24

type helpAction struct{}

func (helpAction) options() []option { return nil }

func (helpAction) run(_ context.Context, c *console, operands []string) error {
	text := overview()
	if len(operands) > 0 {
		cmd, ok := findCommand(operands[0])
		if !ok {
			return usagef("there is no command %q", operands[0])
		}
		if cmd.name != commands()[0].name {
			text = fmt.Sprintf("Usage: %s\n\n%s\n%s", cmd.synopsis(), cmd.summary, cmd.flagHelp())
		}
	}
	_, err := io.WriteString(c.out, text)
	return err
}

func overview() string {
	all := commands()
	var text strings.Builder
	fmt.Fprintf(&text, "sdstpar schedules a permutation flow shop with sequence-dependent setup times.\n\n"+
		"Usage: %s\n\n%s\n%s\nOther commands, as in \"sdstpar COMMAND\":\n", all[0].synopsis(), all[0].summary, all[0].flagHelp())
	for _, cmd := range all[1:] {
		text.WriteString(helpRow(cmd.name+" "+cmd.operands, cmd.summary))
	}
	return text.String()
}

func (cmd command) synopsis() string {
	words := []string{"sdstpar"}
	if cmd.name != commands()[0].name {
		words = append(words, cmd.name)
	}
	if len(cmd.action.options()) > 0 {
		words = append(words, "[flags]")
	}
	return strings.TrimSpace(strings.Join(append(words, cmd.operands), " "))
}

func (cmd command) flagHelp() string {
	var text strings.Builder
	for i, o := range cmd.action.options() {
		if i == 0 {
			text.WriteString("\nFlags:\n")
		}
		if o.initial != "" {
			o.help += " Default: " + o.initial + "."
		}
		text.WriteString(helpRow("-"+o.name+" "+o.argument, o.help))
	}
	return text.String()
}

func helpRow(subject, explanation string) string {
	var text strings.Builder
	line := fmt.Sprintf("  %-*s", helpIndent-3, subject)
	for word := range strings.FieldsSeq(explanation) {
		if len(line)+1+len(word) > helpWidth {
			text.WriteString(line + "\n")
			line = strings.Repeat(" ", helpIndent-1)
		}
		line += " " + word
	}
	return text.String() + line + "\n"
}
