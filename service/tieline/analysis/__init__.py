"""Work built on a package's answers, such as plots."""
