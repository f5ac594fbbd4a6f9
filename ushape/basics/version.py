"""The one place of the version. The build reads it here, and so does a batch on each worker."""

VERSION = "0.3.0"
