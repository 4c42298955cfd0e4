/** The four core structures as plain Java with {@code @Atomic}, and the operations on them. */
package dev.tacit.bench.core;
