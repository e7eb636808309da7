using Beamformer.Hardware.Links;

namespace Beamformer.Hardware.Emulation;

/// <summary>One link's emulated chips, behind the same wires as real ones.</summary>
internal sealed class EmulatedBus(LinkWiring wiring, EmulatedOutputs outputs) : IBus
{
    private readonly Dictionary<int, IEmulatedBank> _banks = wiring.Banks.ToDictionary(bank => bank.Layout.Select, bank => bank.Emulate(outputs));
    private volatile bool _isDisconnected;

    public bool IsDisconnected { get => _isDisconnected; set => _isDisconnected = value; }

    public void Open() => ThrowIfDisconnected();

    public void Transfer(int select, ReadOnlySpan<byte> sent, Span<byte> received)
    {
        ThrowIfDisconnected();
        received.Clear();
        lock (outputs.Gate)
        {
            _banks.GetValueOrDefault(select)?.Transfer(sent, received);
        }
    }

    public void SetPin(int pin, bool high) => ThrowIfDisconnected();

    public void Close()
    {
    }

    private void ThrowIfDisconnected()
    {
        if (IsDisconnected)
        {
            throw new LinkException("its simulated cable is unplugged.");
        }
    }
}
