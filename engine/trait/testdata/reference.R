# Writes samples.csv and expected.csv in this folder: Rscript reference.R
library(nlme)
set.seed(1)
n <- 120
d <- data.frame(subject = rep(1:30, each = 4), age = rnorm(n), dose = runif(n), sex = rbinom(n, 1, 0.5), diet = sample(4, n, TRUE))
d$dose <- d$dose + 0.2 * d$age
d$gappy <- ifelse(runif(n) < 0.25, NA, d$dose)
d$arm <- d$subject %% 2
d$score <- 0.8 * d$dose - 0.5 * d$sex + 0.5 * (d$diet == 2) + 0.5 * d$age + runif(n, -2, 2)
d$skewed <- exp(1.5 * d$score)
d$repeated <- 0.7 * d$arm + 0.6 * d$dose + rnorm(30)[d$subject] + runif(n, -1, 1)
d <- round(d, 5)
write.csv(d, "samples.csv", row.names = FALSE, quote = FALSE, na = "NaN")

last <- function(name, formula, data = d) {
  fit <- lm(formula, data)
  a <- anova(fit)
  k <- nrow(a) - 1
  direction <- if (a$Df[k] == 1) sign(tail(coef(fit), 1)) else 1
  data.frame(name, effect = direction * sqrt(a$`Sum Sq`[k] / sum(a$`Sum Sq`[k + 0:1])), log10_p = log10(a$`Pr(>F)`[k]))
}
mixed <- summary(lme(repeated ~ dose, random = ~ 1 | subject, data = d))$tTable["dose", ]
write.csv(rbind(
  last("number", score ~ dose),
  last("two groups", score ~ sex),
  last("several groups", score ~ factor(diet)),
  last("covariate", score ~ age + dose),
  last("groups and covariate", score ~ age + factor(diet)),
  last("missing values", score ~ age + gappy),
  last("ranks", qnorm((rank(skewed) - 0.5) / n) ~ dose),
  last("between subjects", repeated ~ arm, aggregate(d, list(d$subject), mean)),
  data.frame(name = "within subjects", effect = NaN, log10_p = log10(mixed[["p-value"]]))
), "expected.csv", row.names = FALSE, quote = FALSE, na = "NaN")
