# Usage: Rscript matrixeqtl.R X.tsv Y.tsv P_THRESHOLD OUT.tsv SLICE
# Runs Matrix eQTL's linear model, and writes the pairs within a false discovery rate of 0.05.
# With a SLICE of 0 it only tries several sizes on a corner of the data, and prints the quickest.
# Otherwise it prints the seconds of the reading, by data.table, and of the analysis.
suppressMessages({library(MatrixEQTL); library(data.table)})
args <- commandArgs(TRUE)
threshold <- as.numeric(args[3])
slice <- as.integer(args[5])
seconds <- function(work) system.time(work)[["elapsed"]]

read <- function(path) as.matrix(fread(path, nThread = parallel::detectCores()), rownames = 1)
sliced <- function(values, size) {
  data <- SlicedData$new(values)
  data$ResliceCombined(size)
  data
}
analyse <- function(x, y) {
  suppressMessages(Matrix_eQTL_engine(x, y, output_file_name = NULL, pvOutputThreshold = threshold, useModel = modelLINEAR, verbose = FALSE))
}

reading <- seconds({x <- read(args[1]); y <- read(args[2])})
if (slice == 0) {
  sizes <- c(250, 500, 1000, 2000, 5000)
  times <- sapply(sizes, function(size) {
    corner <- list(sliced(head(x, 20000), size), sliced(head(y, 5000), size))
    min(replicate(2, seconds(analyse(corner[[1]], corner[[2]]))))
  })
  message(paste(sizes, round(times, 2), sep = ": ", collapse = " s, "), " s")
  cat(sizes[which.min(times)], "\n")
  quit()
}
reading <- reading + seconds({x <- sliced(x, slice); y <- sliced(y, slice)})
analysis <- seconds({
  pairs <- analyse(x, y)$all$eqtls
  fwrite(pairs[pairs$FDR <= 0.05, c("snps", "gene", "pvalue", "FDR")], args[4], sep = "\t", col.names = FALSE)
})
cat(reading, analysis, "\n")
