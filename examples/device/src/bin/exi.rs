#![no_std]
#![no_main]

mod board;

use device::charger::exchange;
