# Writes R's answers on quantiles, restricted means, log-rank tests, Cox models and
# sampling strata, for histories.csv. From this folder: Rscript make_cox_answers.R
library(survival)
suppressMessages(library(survey))
d <- read.csv("histories.csv")
d <- transform(d, a = e == "a", any = e != "none", region = village %% 4, side = id %% 2)
d$state <- factor(d$e, c("none", "a", "b"))

answers <- NULL
keep <- function(name, values) {
  answers <<- rbind(answers, data.frame(name = name, value = sprintf("%.12g", unlist(c(values)))))
}
times <- c(1, 3, 6, 12)
exact <- coxph.control(eps = 1e-13, toler.chol = 1e-14, iter.max = 50)
new <- data.frame(g = "v", x = 0.5, side = 1)

for (design in c("plain", "weighted", "clustered", "stratified")) {
  d$weight <- if (design == "plain") 1 else d$w
  d$unit <- if (design %in% c("clustered", "stratified")) d$village else d$id
  robust <- design != "plain"
  say <- function(name, values) keep(paste(design, name), values)
  sampled <- function(rows) svydesign(~unit, strata = ~region, weights = ~weight, data = rows)

  # The covariance of the column totals of each row's (weighted) influence.
  spread <- function(influence, rows = d) {
    if (design != "stratified") return(crossprod(rowsum(influence, rows$unit)))
    vcov(svytotal(as.matrix(influence / rows$weight), sampled(rows)))
  }
  # A robust error that R does not offer: nudge each unit's weight, and ask R again.
  nudged_se <- function(estimate) {
    first <- d[!duplicated(d$unit), ]
    influence <- do.call(rbind, lapply(first$unit, function(unit) {
      nudge <- 1e-4 * (d$unit == unit)
      (estimate(d$weight * (1 + nudge)) - estimate(d$weight * (1 - nudge))) / 2e-4
    }))
    sqrt(diag(spread(influence, first)))
  }

  curve <- function(wt, ...) survfit(Surv(s, t, any) ~ 1, cbind(d, wt), weights = wt, ...)
  mean_of <- function(fit) summary(fit, rmean = 10)$table[c("rmean", "se(rmean)")]
  area <- function(wt) mean_of(curve(wt, robust = FALSE))[1]
  say("mean", if (robust) c(area(d$weight), nudged_se(area)) else mean_of(curve(d$weight)))
  lost <- function(wt) {
    fit <- survfit(Surv(s, t, state) ~ 1, cbind(d, wt), weights = wt, id = id, se.fit = FALSE)
    sum(diff(pmin(c(fit$time, Inf), 10)) * fit$pstate[, 2])
  }
  if (robust) say("time lost", c(lost(d$weight), nudged_se(lost)))
  if (design == "stratified") {
    survival <- function(wt, rows = TRUE) summary(curve(wt * rows, robust = FALSE), times)$surv
    say("survival", c(survival(d$weight), nudged_se(survival)))
    part <- function(wt) survival(wt, d$village > 12)
    say("survival of a part", c(part(d$weight), nudged_se(part)))
    pieces <- survSplit(Surv(s, t, a) ~ ., d, cut = c(3, 8), episode = "interval")
    rates <- function(sample) {
      fit <- svyglm(a ~ g + x + factor(interval) + offset(log(t - s)), sample,
                    family = quasipoisson, control = list(epsilon = 1e-14))
      cbind(coef(fit), SE(fit))
    }
    say("steps", rates(sampled(pieces)))
    say("steps of a part", rates(subset(sampled(pieces), village > 12)))
    fit <- svycoxph(Surv(s, t, a) ~ g + x, sampled(d), control = exact)
    say("svycoxph", cbind(coef(fit), SE(fit)))
  } else {
    fit <- if (robust) {
      survfit(Surv(s, t, any) ~ 1, d, weights = weight, cluster = unit, robust = TRUE, conf.type = "log-log")
    } else {
      curve(d$weight, conf.type = "log-log")
    }
    say("quantiles", quantile(fit, c(0.1, 0.25, 0.5, 0.75, 0.9)))
  }

  for (strata in c("", "+ strata(side)")) {
    layout <- if (strata == "") "pooled" else "by side"
    model <- function(terms) as.formula(paste("Surv(s, t, a) ~", terms, strata))
    # survdiff takes no late entry, but the exact partial likelihood's score test is the same.
    at_zero <- function(ties) coxph(model("g"), d, weights = weight, ties = ties, iter.max = 0, robust = FALSE, model = TRUE)
    if (robust) {
      scores <- residuals(at_zero("breslow"), "score") * d$weight
      say(paste("log-rank", layout), colSums(scores) %*% solve(spread(scores), colSums(scores)))
    } else {
      test <- survdiff(as.formula(paste("Surv(t, a) ~ g", strata)), d)
      say(paste("log-rank from zero", layout), c(test$chisq, rowSums(cbind(test$obs)), rowSums(cbind(test$exp))))
      sets <- survSplit(Surv(s, t, a) ~ ., d, cut = 1:max(d$t))
      sets$set <- if (strata == "") sets$t else paste(sets$t, sets$side)
      say(paste("log-rank", layout), coxph(Surv(t, a) ~ g + strata(set), sets, ties = "exact", iter.max = 0)$score)
    }

    for (ties in c("efron", "breslow")) {
      tell <- function(name, values) say(paste(ties, layout, name), values)
      cox <- function(wt) {
        rows <- cbind(d, wt)
        coxph(as.formula(paste("Surv(s, t, a) ~ g + x", strata)), rows, weights = wt,
              ties = ties, robust = FALSE, control = exact, model = TRUE)
      }
      fit <- cox(d$weight)
      covariance <- if (robust) spread(residuals(fit, "dfbeta", weighted = TRUE)) else vcov(fit)
      tell("fit", c(coef(fit), sqrt(diag(covariance)), fit$loglik[2]))
      predicted <- function(wt) summary(survfit(cox(wt), new, se.fit = FALSE), times)$surv
      tell("prediction", c(predicted(d$weight), if (robust) nudged_se(predicted) else summary(survfit(fit, new), times)$std.err))
      base <- basehaz(fit, centered = FALSE)
      tell("baseline", base$hazard[base$time %in% times])
      some <- seq(1, 100, 9)
      tell("martingale", residuals(fit)[some])
      events <- d[d$a, ]
      in_r <- events[order(if (strata == "") 0 * events$side else events$side, events$t), ]
      chosen <- order(in_r$t, in_r$id)[some]
      tell("schoenfeld", residuals(fit, "schoenfeld")[chosen, ])
      if (!robust) {
        tell("scaled", residuals(fit, "scaledsch")[chosen, ])
        for (transform in c("km", "rank", "identity", "log")) {
          tell(paste("zph", transform), cox.zph(fit, transform)$table[, 1:2])
        }
      } else {
        # cox.zph has no robust form: build the score test for covariates times time.
        sets <- survSplit(Surv(s, t, a) ~ ., d, cut = 1:max(d$t))
        sets$drift <- model.matrix(~ g + x, sets)[, -1] * sets$t
        wider <- coxph(model("g + x + drift"), sets, weights = weight, ties = ties, robust = FALSE,
                       init = c(coef(fit), 0, 0, 0), iter.max = 0, model = TRUE)
        scores <- residuals(wider, "score") * sets$weight
        information <- solve(wider$var)
        left <- scores[, 4:6] - scores[, 1:3] %*% solve(information[1:3, 1:3], information[1:3, 4:6])
        tell("drift", sapply(list(1:2, 3, 1:3), function(k) {
          colSums(left)[k] %*% solve(spread(left, sets)[k, k], colSums(left)[k])
        }))
      }
    }
  }
}

write.csv(answers, "cox_answers.csv", row.names = FALSE, quote = FALSE)
versions <- sapply(c("survival", "survey"), function(name) paste(name, packageVersion(name)))
writeLines(c(R.version.string, versions), "versions.txt")
