# Writes histories.csv and R's answers for it. From this folder: Rscript make_answers.R
library(survival)
set.seed(1)
n <- 300
d <- data.frame(
  id = 1:n, village = sample(40, n, TRUE), g = sample(c("u", "v", "w"), n, TRUE),
  x = round(rnorm(n), 2), w = round(runif(n, 0.3, 3), 2), s = rbinom(n, 3, 0.15)
)
d$t <- d$s + ceiling(rweibull(n, 1.3, 8 * exp(-0.3 * d$x)))
d$e <- sample(c("none", "a", "b"), n, TRUE, c(0.25, 0.45, 0.3))
write.csv(d, "histories.csv", row.names = FALSE)
d$state <- factor(d$e, c("none", "a", "b"))

answers <- NULL
keep <- function(name, values) {
  answers <<- rbind(answers, data.frame(name = name, value = sprintf("%.12g", c(values))))
}
times <- c(1, 3, 6, 12)
breaks <- c(0, 3, 8, 100)

for (design in c("plain", "weighted", "clustered")) {
  d$weight <- if (design == "plain") 1 else d$w
  d$unit <- if (design == "clustered") d$village else d$id
  robust <- design != "plain"
  say <- function(name, values) keep(paste(design, name), values)

  fit <- if (robust) {
    survfit(Surv(s, t, e != "none") ~ 1, d, weights = weight, cluster = unit, robust = TRUE, conf.type = "log-log")
  } else {
    survfit(Surv(s, t, e != "none") ~ 1, d, conf.type = "log-log")
  }
  at <- findInterval(times, fit$time)
  se <- if (fit$logse) fit$std.err * fit$surv else fit$std.err
  say("survival", cbind(fit$surv, se, fit$lower, fit$upper)[at, ])
  say("cumulative hazard", cbind(fit$cumhaz, fit$std.chaz)[at, ])

  # The robust error of incidence, by nudging each unit's weight and asking R again.
  incidence <- function(factor) {
    nudged <- transform(d, weight = weight * factor)
    fit <- survfit(Surv(s, t, state) ~ 1, nudged, weights = weight, id = id, se.fit = FALSE)
    fit$pstate[findInterval(times, fit$time), 2:3]
  }
  say("incidence", incidence(1))
  influence <- sapply(unique(d$unit), function(unit) {
    (incidence(1 + 1e-4 * (d$unit == unit)) - incidence(1 - 1e-4 * (d$unit == unit)))[, 1] / 2e-4
  })
  say("incidence jackknife", sqrt(rowSums(influence^2)))
  if (!robust) {
    fit <- survfit(Surv(t, state) ~ 1, d)
    say("incidence from zero", cbind(fit$pstate[, 2], fit$std.err[, 2])[findInterval(times, fit$time), ])
  }

  fit <- survreg(Surv(t, e == "a") ~ g + x, d, weights = weight)
  covariance <- vcov(fit)
  if (robust) {
    # With cluster=, survreg leaves the weights out of these residuals.
    covariance <- crossprod(rowsum(residuals(fit, "dfbeta", weighted = TRUE), d$unit))
  }
  # From R's stretching of time to proportional hazards, by the delta method.
  estimate <- c(-coef(fit), 1) / fit$scale
  slopes <- cbind(rbind(-diag(4) / fit$scale, 0), -estimate)
  say("weibull", cbind(estimate, sqrt(diag(slopes %*% covariance %*% t(slopes)))))

  d$a <- d$e == "a"
  pieces <- survSplit(Surv(s, t, a) ~ ., d, cut = breaks[2:3], episode = "interval")
  fit <- suppressWarnings(glm(
    a ~ g + x + factor(interval), poisson, pieces,
    weights = weight, offset = log(t - s), control = list(epsilon = 1e-14)
  ))
  covariance <- vcov(fit)
  if (robust) {
    scores <- model.matrix(fit) * (pieces$a - fitted(fit)) * pieces$weight
    covariance <- crossprod(rowsum(scores, pieces$unit) %*% covariance)
  }
  say("steps", cbind(coef(fit), sqrt(diag(covariance))))
}

years <- pyears(Surv(t - s, a) ~ tcut(s, breaks) + g, d, scale = 1, data.frame = TRUE)$data
keep("table", cbind(years$event, years$pyears))
names(years)[1] <- "interval"
fit <- glm(event ~ g + interval, poisson, years, offset = log(pyears), control = list(epsilon = 1e-14))
keep("rates", c(coef(fit), sqrt(diag(vcov(fit))), deviance(fit), df.residual(fit)))

write.csv(answers, "answers.csv", row.names = FALSE, quote = FALSE)
