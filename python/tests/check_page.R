# Run by test_pages.py, beside the code of docs/r.md as page.R. The arguments are labels, in hexadecimal.
options(warn = 2)
source("page.R", encoding = "UTF-8")

spell <- function(t) format(t, "%Y-%m-%dT%H:%M:%SZ", tz = "UTC")
writeLines(with(groups, paste(id, spell(start), spell(end), size, sapply(members, paste, collapse = ","))), "groups.txt")

cliques <- function(contacts) find_groups(contacts, "--delta", 0, "--k", 1, "--min-size", 2)

from_hex <- function(hex) rawToChar(as.raw(strtoi(regmatches(hex, gregexpr("..", hex))[[1]], 16)))
labels <- enc2utf8(unname(sapply(commandArgs(trailingOnly = TRUE), from_hex)))
pairs <- combn(labels, 2)
everyone <- cliques(data.frame(time = 1, u = pairs[1, ], v = pairs[2, ]))
stopifnot(identical(everyone$members, list(sort(labels, method = "radix"))))

numbers <- cliques(data.frame(time = c(0.5, 100000, 7), u = c(100000, 2, NA), v = c(2, 3, 3)))
stopifnot(identical(numbers$start, c(0.5, 100000)), identical(numbers$members, list(c("100000", "2"), c("2", "3"))))

# Paris has 02:30 twice on that night.
times <- .POSIXct(as.POSIXct("2024-10-27 00:30", "UTC") + c(0.1, 3600), "Europe/Paris")
zoned <- data.frame(time = times, u = c("a", "b"), v = c("b", "c"))
stopifnot(identical(cliques(zoned)$start, times))

nothing <- find_groups(zoned, "--delta", 0)
stopifnot(nrow(nothing) == 0, identical(lapply(nothing, class), lapply(cliques(zoned), class)))

stopifnot(inherits(try(find_groups(zoned, "--delta", "soon"), silent = TRUE), "try-error"))
stopifnot(length(list.files(tempdir())) == 0)
