using System.Collections.Concurrent;
using System.Device.Spi;
using Beamformer.Hardware.Links;

namespace Beamformer.Hardware.Tests;

/// <summary>Ports with the library's own flaw: a device whose set-up failed skips it at the next call, and sends anyway.</summary>
internal sealed class FakeSpiPorts : ISpiPorts
{
    public ConcurrentQueue<string> Log { get; } = new();

    public Func<int, bool> Fails { get; set; } = _ => false;

    public string NameOf(int select) => $"port {select}";

    public SpiDevice Open(int select) => new Device(this, select);

    public void Close()
    {
    }

    private sealed class Device(FakeSpiPorts ports, int select) : SpiDevice
    {
        private bool _hasFailed;

        public override SpiConnectionSettings ConnectionSettings { get; } = new(0, select);

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            if (!_hasFailed && ports.Fails(select))
            {
                _hasFailed = true;
                throw new IOException("Error 22. Cannot set SPI mode");
            }

            ports.Log.Enqueue($"{(_hasFailed ? "half-configured " : "")}{select}:{Convert.ToHexString(buffer)}");
        }

        public override void Read(Span<byte> buffer) => buffer.Clear();

        public override void TransferFullDuplex(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer)
        {
            Write(writeBuffer);
            Read(readBuffer);
        }
    }
}
