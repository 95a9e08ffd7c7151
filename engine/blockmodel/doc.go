// Package blockmodel fits the multi-way mixed-membership blockmodels of Airoldi,
// Wang and Lin (2013), Annals of Applied Statistics 7, 2431–2457. Section and
// equation numbers refer to that paper.
//
// Every level of every way of a table belongs to several groups at once, with
// weights that sum to 1, and B holds the mean of each combination of groups. With
// two ways, the mean of cell (j, k) is π′ⱼ·B·pₖ (equation 2.3).
//
// [Fit] estimates the memberships and B, and [Choose] the number of groups.
// [Correlations] makes the table from two views, and a [CorrelationTable] fits a
// large one without holding it.
package blockmodel
