# Prints the best CPU time of pyears on the spells in a CSV file, then its total exposure.
library(survival)
d <- read.csv(commandArgs(TRUE)[1], stringsAsFactors = TRUE)
breaks <- c(0, 12, 24, 36, 48, 60, 108, 132, 168, 1e6)
seconds <- Inf
for (run in 1:5) {
  used <- system.time(
    table <- pyears(Surv(months, event) ~ tcut(0 * months, breaks) + cohort + region + sex, d, scale = 1)
  )
  seconds <- min(seconds, used[["user.self"]] + used[["sys.self"]])
}
cat(sprintf("%.4f %.1f\n", seconds, sum(table$pyears)))
