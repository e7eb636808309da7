using Beamformer.Hardware.Banks;
using Beamformer.Hardware.Emulation.Chips;

namespace Beamformer.Hardware.Emulation;

/// <summary>ADAR1000s strapped to addresses 0, 1, 2… on one chip select, with the faults that show when they share it.</summary>
internal sealed class EmulatedAdar1000Bank : IEmulatedBank
{
    private readonly BankLayout _layout;
    private readonly EmulatedOutputs _outputs;
    private bool _isClockedSinceLoadPulse = true;

    public EmulatedAdar1000Bank(BankLayout layout, EmulatedOutputs outputs)
    {
        (_layout, _outputs) = (layout, outputs);
        Chips = [.. layout.Elements.Chunk(4).Select(_ => new Adar1000Chip(new Random(outputs.PowerUp.Next())))];
        Publish();
    }

    public Adar1000Chip[] Chips { get; }

    public bool HeedsOthers => (_layout.Settings.TxLoadPin ?? _layout.Settings.RxLoadPin) is not null;

    public void Transfer(ReadOnlySpan<byte> mosi, Span<byte> miso)
    {
        _isClockedSinceLoadPulse |= !mosi.IsEmpty;

        // Even a frame too short to mean anything gives a pending fetch its clocks.
        foreach (var chip in mosi.IsEmpty ? [] : Chips)
        {
            chip.FinishFetches();
        }

        if (mosi.Length < 3)
        {
            return;
        }

        var (target, address) = ((mosi[0] >> 5) & 3, ((mosi[0] & 0x1F) << 8) | mosi[1]);
        if (mosi[0] >= 0x80)
        {
            Answer(target, address, miso);
        }
        else
        {
            Write(target, address, mosi[2..], isBroadcast: mosi[0] >> 3 == 1);
            Publish();
        }
    }

    public void Overhear(ReadOnlySpan<byte> mosi)
    {
        // These chips have a real chip select.
    }

    public void SetPin(int pin, bool high)
    {
        var (isReceive, isTransmit) = (pin == _layout.Settings.RxLoadPin, pin == _layout.Settings.TxLoadPin);

        // A pulse is lost unless eight clocks have passed since the one before.
        if (!high || !(isReceive || isTransmit) || !_isClockedSinceLoadPulse)
        {
            return;
        }

        _isClockedSinceLoadPulse = false;
        foreach (var chip in Chips)
        {
            chip.Load(isReceive, isTransmit);
        }

        Publish();
    }

    private void Answer(int target, int address, Span<byte> miso)
    {
        // Fault: a chip whose output is on drives zeros while another is read.
        if (!miso.IsEmpty && target < Chips.Length)
        {
            miso[2] = Chips[target].DrivesOutput && Chips.Count(chip => chip.DrivesOutput) == 1 ? Chips[target].Read(address) : (byte)0;
        }
    }

    private void Write(int target, int address, ReadOnlySpan<byte> data, bool isBroadcast)
    {
        // Faults: chip 0's register 0 is every chip's, and a reset sent in any other way does nothing.
        var isCommonRegister = target == 0 && address == 0;
        for (var strap = 0; strap < Chips.Length; strap++)
        {
            if (isCommonRegister && (data[0] & 0x81) == 0x81)
            {
                Chips[strap].Reset();
            }
            else if (isBroadcast)
            {
                // No source says that a broadcast streams, so a driver must not count on it.
                Chips[strap].Write(address & 0x7FF, data[..1]);
            }
            else if (isCommonRegister || strap == target)
            {
                Chips[strap].Write(address, data);
            }
        }
    }

    private void Publish()
    {
        for (var index = 0; index < _layout.Elements.Length; index++)
        {
            var element = _layout.Elements[index];
            (_outputs.PhaseCodes[element], _outputs.AttenuationCodes[element]) = Chips[index / 4].StatesOf(index % 4);
        }

        _outputs.NoteChange();
    }
}
