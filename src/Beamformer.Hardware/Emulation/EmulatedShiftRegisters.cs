using Beamformer.Hardware.Banks;

namespace Beamformer.Hardware.Emulation;

/// <summary>Chips with a clock, a data input and a latch enable, but no chip select.</summary>
internal abstract class EmulatedShiftRegisters(BankLayout layout) : IEmulatedBank
{
    public void Transfer(ReadOnlySpan<byte> mosi, Span<byte> miso)
    {
        Shift(mosi);
        if (layout.Settings.LatchPin is null)
        {
            Latch();
        }
    }

    public void Overhear(ReadOnlySpan<byte> mosi)
    {
        // Only boards that share a latch pin are taken to gate their clocks.
        if (!layout.SharesLatchPin)
        {
            Shift(mosi);
        }
    }

    public void SetPin(int pin, bool high)
    {
        if (high && pin == layout.Settings.LatchPin)
        {
            Latch();
        }
    }

    protected abstract void Shift(ReadOnlySpan<byte> mosi);

    protected abstract void Latch();
}
