using Beamformer.Hardware.Links;
using Beamformer.Hardware.Settings;
using Beamformer.Hardware.Wire;

namespace Beamformer.Hardware.Emulation;

/// <summary>One link's emulated chips, behind the same wires as real ones.</summary>
internal sealed class EmulatedBus(LinkSettings settings, Dictionary<int, IEmulatedBank> banks, EmulatedOutputs outputs)
    : IBus,
        ITriggerSource
{
    private readonly IEmulatedBank[] _listeners = [.. banks.Values.Where(bank => bank.HeedsOthers)];
    private readonly HashSet<int> _highPins = [];
    private volatile bool _isDisconnected;

    public event Action? Triggered;

    public bool IsDisconnected
    {
        get => _isDisconnected;
        set => _isDisconnected = value;
    }

    public IEmulatedBank BankAt(int select) => banks[select];

    public bool IsHigh(int pin)
    {
        lock (outputs.Gate)
        {
            return _highPins.Contains(pin);
        }
    }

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
            var selected = banks.GetValueOrDefault(select);
            foreach (var bank in _listeners)
            {
                if (bank != selected)
                {
                    bank.Overhear(sent);
                }
            }

            selected?.Transfer(sent, received);
        }
    }

    public void SetPin(int pin, bool high)
    {
        ThrowIfDisconnected();
        lock (outputs.Gate)
        {
            if (high ? _highPins.Add(pin) : _highPins.Remove(pin))
            {
                foreach (var bank in _listeners)
                {
                    bank.SetPin(pin, high);
                }

                outputs.NoteChange();
            }
        }
    }

    public void Close() { }

    private void ThrowIfDisconnected()
    {
        if (IsDisconnected)
        {
            throw new LinkException("its simulated cable is unplugged.");
        }
    }
}
