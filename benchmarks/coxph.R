# Prints the best CPU time of coxph on the couples in a CSV file, then its log-likelihood.
library(survival)
d <- read.csv(commandArgs(TRUE)[1], stringsAsFactors = TRUE)
formula <- as.formula(paste("Surv(months, divorced) ~", commandArgs(TRUE)[2]))
seconds <- Inf
for (run in 1:3) {
  used <- system.time(fit <- coxph(formula, d, ties = "efron"))
  seconds <- min(seconds, used[["user.self"]] + used[["sys.self"]])
}
cat(sprintf("%.4f %.6f\n", seconds, fit$loglik[2]))
