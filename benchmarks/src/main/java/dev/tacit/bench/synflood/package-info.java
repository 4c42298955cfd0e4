/** The SYN-flood counting table of Wang, Zhang and Hua, fed with generated numbers. */
package dev.tacit.bench.synflood;
