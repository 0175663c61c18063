package diff

import (
	"fmt"
	"strings"
	"unicode"

	"lqn.dev/operator/internal/explain"
	"lqn.dev/operator/internal/table"
)

// mostRows keeps each table readable, and a comment within what a pull request takes.
const mostRows = 60

// Section is a table with the tone of each of its rows.
type Section struct {
	table.Table
	Tones []explain.Tone
}

// Sections lays out the edits, the figures, the objectives and the deadlocks.
func (d Diff) Sections() []Section {
	edits := Section{Table: table.Table{Header: []string{"FIELD", "OLD", "NEW"}}}
	for _, edit := range d.Edits {
		edits.Add(edit.Path, edit.Old, edit.New)
		edits.Tones = append(edits.Tones, explain.Neutral)
	}
	return []Section{edits.cut(), section("PREDICTION", d.Figures), section("OBJECTIVE", d.Objectives), section("DEADLOCK", d.Deadlocks)}
}

// section puts the rows that matter first, if some must be cut.
func section(name string, rows []Row) Section {
	s := Section{Table: table.Table{Header: []string{name, "OLD", "NEW", "CHANGE"}}}
	for _, bad := range [...]bool{true, false} {
		for _, row := range rows {
			if bad == (row.Tone == explain.Bad && len(rows) > mostRows) {
				s.Add(row.Name, row.Old, row.New, row.Change)
				s.Tones = append(s.Tones, row.Tone)
			}
		}
	}
	return s.cut()
}

func (s Section) cut() Section {
	if more := len(s.Rows) - mostRows; more > 0 {
		last := make([]string, len(s.Header))
		last[0] = fmt.Sprintf("and %d more", more)
		s.Rows, s.Tones = append(s.Rows[:mostRows], last), append(s.Tones[:mostRows], explain.Neutral)
	}
	return s
}

// Markdown writes the comparison for a pull request.
func (d Diff) Markdown() string {
	summary := escape(d.Summary)
	if d.Alarming() {
		summary = "**" + summary + "**"
	}
	blocks := []string{"### " + escape(d.Title), summary}
	for _, s := range d.Sections() {
		if len(s.Rows) > 0 {
			blocks = append(blocks, s.markdown())
		}
	}
	for _, note := range d.Notes {
		blocks = append(blocks, escape(note))
	}
	return strings.Join(blocks, "\n\n") + "\n"
}

func (s Section) markdown() string {
	line := func(cells []string) string { return "| " + strings.Join(cells, " | ") + " |" }
	var header, rule []string
	for _, name := range s.Header {
		header, rule = append(header, name[:1]+strings.ToLower(name[1:])), append(rule, "---")
	}
	lines := []string{line(header), line(rule)}
	for r, row := range s.Rows {
		cells := make([]string, len(row))
		for c, cell := range row {
			cells[c] = escape(cell)
		}
		if last := &cells[len(cells)-1]; s.Tones[r] == explain.Bad {
			*last = "**" + *last + "**"
		}
		lines = append(lines, line(cells))
	}
	return strings.Join(lines, "\n")
}

// escape writes as a character reference whatever Markdown or HTML might act on.
func escape(text string) string {
	runes := []rune(table.Printable(text))
	inWord := func(i int) bool {
		return i >= 0 && i < len(runes) && (unicode.IsLetter(runes[i]) || unicode.IsDigit(runes[i]))
	}
	var safe strings.Builder
	for i, r := range runes {
		switch {
		case r == '@' || r == '#': // a word joiner keeps these from calling a user or an issue
			fmt.Fprintf(&safe, "&#%d;&#8288;", r)
		case strings.ContainsRune("\\`*[]<>&|~$", r), r == '_' && (!inWord(i-1) || !inWord(i+1)), r == ':' && i+1 < len(runes) && runes[i+1] != ' ':
			fmt.Fprintf(&safe, "&#%d;", r)
		default:
			safe.WriteRune(r)
		}
	}
	return safe.String()
}
