using System.Device.Spi;

namespace Beamformer.Hardware.Links;

/// <summary>A real SPI bus, with one <see cref="SpiDevice"/> for each select line.</summary>
internal sealed class SpiBus(ISpiPorts ports, IReadOnlyList<int> selects) : IBus
{
    private readonly Dictionary<int, SpiDevice> _devices = [];

    public void Open()
    {
        foreach (var select in selects)
        {
            DeviceFor(select);
        }
    }

    public void Transfer(int select, ReadOnlySpan<byte> sent, Span<byte> received)
    {
        var device = DeviceFor(select);
        try
        {
            if (received.IsEmpty)
            {
                device.Write(sent);
            }
            else
            {
                device.TransferFullDuplex(sent, received);
            }
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // A device whose set-up failed would skip it at the next call and send anyway, so it is never used again.
            _devices.Remove(select);
            device.Dispose();
            throw new LinkException($"a transfer of {sent.Length} bytes on {ports.NameOf(select)} failed: {error.Message}", error);
        }
    }

    public void SetPin(int pin, bool high) => throw new LinkException("this bus has no pins.");

    public void Close()
    {
        foreach (var device in _devices.Values)
        {
            device.Dispose();
        }

        _devices.Clear();
        ports.Close();
    }

    private SpiDevice DeviceFor(int select) => _devices.TryGetValue(select, out var device) ? device : _devices[select] = ports.Open(select);
}
