using Beamformer.Hardware.Banks;

namespace Beamformer.Hardware.Emulation;

/// <summary>Chips with a clock, a data input and a latch enable, but no chip select.</summary>
/// <param name="layout">How they are wired.</param>
/// <param name="outputs">Where their states show.</param>
/// <param name="hasOpenLatch">Whether the latch follows the register while LE is high, and not only at its rising edge.</param>
internal abstract class EmulatedShiftRegisters(BankLayout layout, EmulatedOutputs outputs, bool hasOpenLatch) : IEmulatedBank
{
    private readonly int? _latchPin = layout.Settings.LatchPin;

    // Selects can share a latch pin only behind gates, so those have them unless the bank says otherwise.
    private readonly bool _isClockGated = layout.Settings.ClockGated ?? layout.SharesLatchPin;
    private bool _isPinHigh;

    // An edge on the select comes only after the register has been shifted full again.
    public bool HeedsOthers => _latchPin is not null || (hasOpenLatch && !_isClockGated);

    public void Transfer(ReadOnlySpan<byte> mosi, Span<byte> miso)
    {
        Clock(mosi, isEnableHigh: _isPinHigh);
        if (_latchPin is null)
        {
            Show(0);
        }
    }

    public void Overhear(ReadOnlySpan<byte> mosi)
    {
        if (!_isClockGated)
        {
            Clock(mosi, isEnableHigh: _latchPin is null || _isPinHigh);
        }
    }

    public void SetPin(int pin, bool high)
    {
        if (pin != _latchPin)
        {
            return;
        }

        _isPinHigh = high;
        if (high)
        {
            Show(0);
        }
    }

    protected abstract void Shift(ReadOnlySpan<byte> mosi);

    /// <summary>Latches the register as it stood 0 to 7 clocks ago.</summary>
    protected abstract void Latch(int clocksAgo);

    private void Clock(ReadOnlySpan<byte> mosi, bool isEnableHigh)
    {
        if (!(hasOpenLatch && isEnableHigh))
        {
            Shift(mosi);
            return;
        }

        for (var index = 0; index < mosi.Length; index++)
        {
            Shift(mosi.Slice(index, 1));
            for (var clocksAgo = 7; clocksAgo >= 0; clocksAgo--)
            {
                Show(clocksAgo);
            }
        }
    }

    private void Show(int clocksAgo)
    {
        Latch(clocksAgo);
        outputs.NoteChange();
    }
}
