package pattern

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func series(format string, count int) (texts []string) {
	for i := range count {
		texts = append(texts, fmt.Sprintf(format, i))
	}
	return texts
}

func stages(count int) (texts []string) {
	for _, stage := range strings.Fields("prod dev test stage qa uat demo perf beta alpha live edge core")[:count] {
		texts = append(texts, "/.*"+stage+".*-[0-9]+/")
	}
	return texts
}

var ordinaryList = slices.Concat(series("logs-t%d-*", 500), series("*-foo%d-*", 300), series("*-bar%d", 300))

// The verdicts are those of Elasticsearch 8.19.21 for Lucene9, and of 9.5.3 for Lucene10_2.
func TestAreTooComplexTogether(t *testing.T) {
	for name, test := range map[string]struct {
		texts        []string
		lucene       Lucene
		want, isLong bool
	}{
		"ordinary":            {texts: ordinaryList, lucene: Lucene9},
		"regular expressions": {texts: series(`/logs-t%d-[0-9]{4}\..*/`, 500), lucene: Lucene9},
		"no names":            {texts: []string{"/#/", "/a&b/", "*/(*"}, lucene: Lucene9},
		"500 inner stars":     {texts: series("logs-*-t%d-*", 500), lucene: Lucene9},
		"600 inner stars":     {texts: series("logs-*-t%d-*", 600), lucene: Lucene9, want: true},
		"600 determinized":    {texts: series("logs-*-t%d-*", 600), lucene: Lucene10_2},
		"600 on any server":   {texts: series("logs-*-t%d-*", 600), lucene: AnyLucene},
		"beside a lone star":  {texts: append(series("logs-*-t%d-*", 600), "*"), lucene: Lucene9},
		"12 minimized":        {texts: stages(12), lucene: Lucene9, isLong: true},
		"13 minimized":        {texts: stages(13), lucene: Lucene9, want: true, isLong: true},
		"11 not minimized":    {texts: stages(11), lucene: Lucene10_2, isLong: true},
		"12 not minimized":    {texts: stages(12), lucene: Lucene10_2, want: true, isLong: true},
	} {
		t.Run(name, func(t *testing.T) {
			if test.isLong && testing.Short() {
				t.Skip("takes seconds")
			}
			if got := AreTooComplexTogether(test.texts, IndexNames, test.lucene); got != test.want {
				t.Errorf("got %t", got)
			}
		})
	}
}

func BenchmarkAreTooComplexTogether(b *testing.B) {
	for name, texts := range map[string][]string{
		"everyday": {"logs-*", "*-prod", "metrics-*-eu-*"},
		"short":    {"/logs-(a|b)-.*/", "/metrics-[0-9]+/", "traces-*"},
		"long":     ordinaryList,
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				AreTooComplexTogether(texts, IndexNames, Lucene9)
			}
		})
	}
}
