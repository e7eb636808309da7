using Beamformer.Hardware.Banks;
using Beamformer.Hardware.Links;
using Beamformer.Hardware.Settings;
using Beamformer.Hardware.Wire;

namespace Beamformer.Hardware.Emulation;

/// <summary>One link's emulated chips, behind the same wires as real ones.</summary>
internal sealed class EmulatedBus(LinkSettings settings, BankLayout[] layouts, EmulatedOutputs outputs) : IBus, ITriggerSource
{
    private readonly Dictionary<int, IEmulatedBank> _banks = layouts.ToDictionary(
        layout => layout.Select,
        layout => ChipEmulators.Bank(layout, outputs)
    );
    private readonly int[] _selectsWithPins = [.. layouts.Where(layout => HasPins(layout.Settings)).Select(layout => layout.Select)];
    private readonly HashSet<int> _highPins = [];
    private volatile bool _isDisconnected;

    public event Action? Triggered;

    public bool IsDisconnected
    {
        get => _isDisconnected;
        set => _isDisconnected = value;
    }

    public IEmulatedBank BankAt(int select) => _banks[select];

    /// <summary>Gives the trigger pin an edge, and returns whether there is such a pin.</summary>
    public bool Trigger()
    {
        if (settings.TriggerPin is null)
        {
            return false;
        }

        Triggered?.Invoke();
        return true;
    }

    public void Open() => ThrowIfDisconnected();

    public void Transfer(int select, ReadOnlySpan<byte> sent, Span<byte> received)
    {
        ThrowIfDisconnected();
        received.Clear();
        lock (outputs.Gate)
        {
            _banks.GetValueOrDefault(select)?.Transfer(sent, received);

            // Any other bank is shifted full again before it latches, so what it overhears cannot matter.
            foreach (var other in _selectsWithPins)
            {
                if (other != select)
                {
                    _banks[other].Overhear(sent);
                }
            }
        }
    }

    public void SetPin(int pin, bool high)
    {
        ThrowIfDisconnected();
        lock (outputs.Gate)
        {
            if (high ? _highPins.Add(pin) : _highPins.Remove(pin))
            {
                foreach (var select in _selectsWithPins)
                {
                    _banks[select].SetPin(pin, high);
                }
            }
        }
    }

    public void Close() { }

    private static bool HasPins(BankSettings bank) => (bank.LatchPin ?? bank.TxLoadPin ?? bank.RxLoadPin) is not null;

    private void ThrowIfDisconnected()
    {
        if (IsDisconnected)
        {
            throw new LinkException("its simulated cable is unplugged.");
        }
    }
}
