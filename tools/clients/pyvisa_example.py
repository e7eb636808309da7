#!/usr/bin/python3
"""Steers a service through PyVISA, sends its weights back turned by 90 degrees, and ends safe. Usage: pyvisa_example.py PORT"""

import sys

import pyvisa


def main(port: int) -> None:
    manager = pyvisa.ResourceManager("@py")
    array = manager.open_resource(f"TCPIP::127.0.0.1::{port}::SOCKET", read_termination="\n", write_termination="\n", timeout=30_000)
    assert isinstance(array, pyvisa.resources.MessageBasedResource)
    print(array.query("*IDN?"))
    try:
        steer(array)
    finally:
        # Closing the connection would leave the array transmitting.
        array.query("OUTP OFF;*OPC?")
        array.close()


def steer(array: pyvisa.resources.MessageBasedResource) -> None:
    array.write("*RST;FREQ 2 GHZ;BEAM:DIR 60,30;ORD 5;:OUTP ON")
    array.query("*OPC?")
    print(f"{float(array.query('PATT:DIR?')):.1f} dBi")

    array.write("FORM REAL,64;:FORM:BORD SWAP")
    parts = array.query_binary_values("WEIG?", datatype="d")
    weights = [1j * complex(re, im) for re, im in zip(parts[::2], parts[1::2])]
    array.write("FORM REAL,32;:FORM:BORD NORM")
    array.write_binary_values("WEIG ", [part for weight in weights for part in (weight.real, weight.imag)], "f", is_big_endian=True)
    print(array.query("SYST:ERR?"))


if __name__ == "__main__":
    main(int(sys.argv[1]))
