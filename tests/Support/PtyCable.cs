namespace Beamformer.Tests;

/// <summary>A null-modem cable between two ptys, which can damage what it carries.</summary>
internal sealed class PtyCable : IDisposable
{
    private readonly Pty _host = new();
    private readonly Pty _device = new();
    private readonly Thread[] _pumps;
    private volatile bool _unplugged;

    public PtyCable()
    {
        _pumps = [new(() => Pump(_host, _device, () => ToDevice)), new(() => Pump(_device, _host, () => ToHost))];
        Array.ForEach(_pumps, pump => pump.Start());
    }

    public string HostPath => _host.Path;

    public string DevicePath => _device.Path;

    /// <summary>Applied to each piece on its way to the device.</summary>
    public Func<byte[], byte[]> ToDevice { get; set; } = bytes => bytes;

    public Func<byte[], byte[]> ToHost { get; set; } = bytes => bytes;

    public void Dispose()
    {
        _unplugged = true;
        Array.ForEach(_pumps, pump => pump.Join());
        _host.Dispose();
        _device.Dispose();
    }

    private void Pump(Pty from, Pty to, Func<Func<byte[], byte[]>> damage)
    {
        while (!_unplugged)
        {
            if (from.Read(timeoutMs: 20) is { Length: > 0 } bytes)
            {
                to.Write(damage()(bytes));
            }
        }
    }
}
