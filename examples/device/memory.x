/* A small Cortex-M4. These addresses also fit QEMU's mps2-an386. */
MEMORY {
    FLASH : ORIGIN = 0x00000000, LENGTH = 192K
    RAM : ORIGIN = 0x20000000, LENGTH = 48K
}
