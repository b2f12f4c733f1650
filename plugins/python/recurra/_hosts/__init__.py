"""One module for each package whose objects are converted. `field` reads its fields, and `read` everything else."""
