/** Finds each workload and job by its name. May use the packages that hold them. */
package dev.tacit.bench.catalog;
