package blockmodel

import (
	"strings"

	"biview/engine/blockmodel"
	"biview/internal/study"
	"biview/internal/study/param"
)

func unused(s param.Settings, _ *study.Inputs, _ bool) []study.Unused {
	own := SettingsOf(s)
	return []study.Unused{
		study.Unless(own.Method == blockmodel.Gibbs, "without --method gibbs", BurnIn, Thin, Draws),
		study.Unless(strings.Contains(string(own.K), Auto), "when --k gives the numbers of groups", ChooseBy, MaxK),
		study.Unless(own.Response != blockmodel.Bernoulli && (own.Response != Auto || own.Table.Threshold == NoThreshold), "on a binary table", Sigma2),
		study.Unless(false, "on a blockmodel", param.LocalDistance),
	}
}
