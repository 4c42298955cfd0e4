/** Everyday loops over collections and arrays, each one transaction. May use {@code bench}. */
package dev.tacit.bench.shapes;
