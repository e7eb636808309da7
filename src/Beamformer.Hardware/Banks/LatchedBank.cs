using Beamformer.Hardware.Links;

namespace Beamformer.Hardware.Banks;

/// <summary>Shift registers whose contents take effect at a rising edge: the select's, or else a latch pin's.</summary>
internal abstract class LatchedBank(BankLayout layout) : Bank(layout)
{
    public override IEnumerable<int> Pins => Layout.Settings.LatchPin is { } pin ? [pin] : [];

    /// <summary>A shift register has no chip select, so bits can wait in it only where no other traffic clocks it.</summary>
    protected BusProgram ProgramToShiftIn(Frame frame) =>
        Layout.Settings.LatchPin is not null && (Layout.HasOwnClock || Layout.SharesLatchPin) ? frame.Stage : frame.Commit;

    /// <summary>Latches what was just added to <paramref name="shiftedIn"/>.</summary>
    protected void Latch(BusProgram shiftedIn, Frame frame)
    {
        if (Layout.Settings.LatchPin is not { } pin)
        {
            return;
        }

        // Every bank's staging comes before the whole commit, so the first pulse serves all that staged.
        if (shiftedIn == frame.Stage && Layout.SharesLatchPin)
        {
            frame.Commit.PulseOnce(pin);
        }
        else
        {
            frame.Commit.Pulse(pin, Layout.Select);
        }
    }
}
