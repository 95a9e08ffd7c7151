package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"biview/internal/output"
	"biview/internal/study/shard"
)

const mostShards = 100_000

// shardFlag is --shard I/N.
type shardFlag shard.Shard

func (s *shardFlag) Type() string { return "I/N" }

func (s *shardFlag) String() string {
	if s.Count == 0 {
		return ""
	}
	return shard.Shard(*s).String()
}

func (s *shardFlag) Set(text string) error {
	first, second, _ := strings.Cut(text, "/")
	index, errIndex := strconv.Atoi(first)
	count, errCount := strconv.Atoi(second)
	if errIndex != nil || errCount != nil || index < 1 || index > count || count > mostShards {
		return fmt.Errorf("shard must be I/N, such as 2/8, with I from 1 to N and N at most %d", mostShards)
	}
	*s = shardFlag{Index: index, Count: count}
	return nil
}

func shardName(s shard.Shard) string { return fmt.Sprintf("shard-%d-of-%d.json", s.Index, s.Count) }

// finishedShard is the --json object of a run with --shard.
type finishedShard struct {
	Format int         `json:"format"`
	Shard  shard.Shard `json:"shard"`
	Path   string      `json:"path"`
}

func (s finishedShard) Print(w *output.Printer) {
	fmt.Fprintf(w, "Shard %s is in %s. When all are done, join them with biview merge.\n", s.Shard, s.Path)
}

// readShards reads a shard's file, or all of them in a folder.
func readShards(path string) ([]shard.Saved, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	files := []string{path}
	if info.IsDir() {
		if files, err = shardFiles(path); err != nil {
			return nil, err
		}
	}
	shards := make([]shard.Saved, len(files))
	for i, file := range files {
		work, err := readWork(file)
		if err != nil {
			return nil, fmt.Errorf("%s is not a usable shard: %w", file, err)
		}
		shards[i] = shard.Saved{Path: file, Work: work}
	}
	return shards, nil
}

func shardFiles(dir string) ([]string, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	var files []string
	problem := "holds no shard; give the --out folders of runs with --shard"
	for _, entry := range entries {
		var s shard.Shard
		if _, err := fmt.Sscanf(entry.Name(), "shard-%d-of-%d.json", &s.Index, &s.Count); err == nil && entry.Name() == shardName(s) {
			files = append(files, filepath.Join(dir, entry.Name()))
		} else if filepath.Ext(entry.Name()) == ".checkpoint" {
			problem = "holds only an unfinished shard; run its command again to resume it"
		}
	}
	if files == nil {
		return nil, fmt.Errorf("%s %s", dir, problem)
	}
	return files, nil
}
