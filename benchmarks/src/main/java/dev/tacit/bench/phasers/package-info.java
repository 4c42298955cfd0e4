/** The workloads of Yan et al.'s paper on phasers, on Tacit's phaser and the JDK's. */
package dev.tacit.bench.phasers;
