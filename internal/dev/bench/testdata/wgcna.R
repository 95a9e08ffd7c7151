# Usage: Rscript wgcna.R X.csv Y.csv [X.csv Y.csv ...]
# Prints a line for each pair of tables: the WGCNA module of each feature of X and then Y, 0 for none.
suppressPackageStartupMessages(library(WGCNA))
files <- matrix(commandArgs(TRUE), nrow = 2)
for (i in seq_len(ncol(files))) {
  both <- do.call(cbind, lapply(files[, i], function(path) as.matrix(read.csv(path, row.names = 1))))
  invisible(capture.output(found <- blockwiseModules(both, networkType = "unsigned", TOMType = "unsigned", numericLabels = TRUE)))
  cat(found$colors, "\n")
}
