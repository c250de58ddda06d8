# Writes R's gamma draws. R's uniforms have 32 bits, which a long run would see as a flaw:
#
#   Rscript draws.R | assay sampler - --law 'gamma(shape=2,rate=3)' --bits 32
set.seed(as.integer(Sys.getenv("ASSAY_SEED", "1")))
count <- as.numeric(Sys.getenv("ASSAY_COUNT", "1e6"))
writeLines(sprintf("%.17g", rgamma(count, shape = 2, rate = 3)))
