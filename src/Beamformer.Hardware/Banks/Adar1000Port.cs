using Beamformer.Hardware.Parts;
using Beamformer.Hardware.Wire;
using static Beamformer.Hardware.Parts.Adar1000Registers;

namespace Beamformer.Hardware.Banks;

/// <summary>Single registers of the ADAR1000s on one select, reached at once and around the chips' faults.</summary>
internal sealed class Adar1000Port(ILink link, int select, int chipCount)
{
    // Both keep addresses ascending, which streamed writes need.
    private const byte OutputOff = 0x24;
    private const byte OutputOn = 0x3C;
    private const byte SoftReset = 0x81;

    public int Select => select;

    public int ChipCount => chipCount;

    public string NameOf(int chip) => $"ADAR1000 chip {chip} on select {select}";

    /// <summary>Only chip 0 heeds a reset, and whatever its register 0 is given reaches all the chips.</summary>
    public void ResetAll(int waitMs)
    {
        Write(0, Interface, SoftReset);
        Thread.Sleep(waitMs);
    }

    /// <summary>Makes every chip's addresses ascend, and takes all of them off the read line.</summary>
    public void SetUpInterfaces() => Write(0, Interface, OutputOff);

    public void Write(int chip, int register, byte value) => Send(OfChip(chip, register), value, []);

    public void WriteToAll(int register, byte value) => Send(Broadcast | register, value, []);

    /// <summary>Gives one chip the read line. Any other with its output on would hold the line low.</summary>
    public void BeginReading(int chip)
    {
        Write(chip, Interface, OutputOn);
        for (var other = 1; chip == 0 && other < Adar1000.ChipsPerSelect; other++)
        {
            Write(other, Interface, OutputOff);
        }
    }

    public byte ReadFrom(int chip, int register)
    {
        Span<byte> received = stackalloc byte[3];
        Send(Read | OfChip(chip, register), 0, received);
        return received[2];
    }

    public void EndReading(int chip) => Write(chip, Interface, OutputOff);

    private void Send(int header, byte value, Span<byte> received) =>
        link.Transfer(select, [(byte)(header >> 8), (byte)header, value], received);
}
