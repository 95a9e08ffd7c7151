package bimodules

import (
	"biview/internal/study"
	"biview/internal/study/param"
)

func unusedBySearch(_ param.Settings, _ *study.Inputs, exports bool) []study.Unused {
	return []study.Unused{study.Unless(exports, "without --out, since it arranges the figures", HeatmapK)}
}

func unusedByPairs(s param.Settings, _ *study.Inputs, _ bool) []study.Unused {
	own := SettingsOf(s)
	return []study.Unused{
		study.Unless(false, "on pairs, which are not tested for enrichment or traits", param.Sets, param.EnrichBy, param.Traits),
		study.Unless(!own.PairsOnly, "with --pairs-only", MinR, SeedFractionX, SeedFractionY, SkipFound),
		study.Unless(own.SeedFractionX < 1 || own.SeedFractionY < 1, "on pairs, where only a seed fraction is random", param.Seed),
	}
}
