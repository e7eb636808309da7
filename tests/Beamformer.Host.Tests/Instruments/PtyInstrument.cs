namespace Beamformer.Host.Tests.Instruments;

/// <summary>A USB instrument's end of a real pty.</summary>
internal abstract class PtyInstrument : IDisposable
{
    private readonly Pty _pty = new();
    private readonly Thread _thread;
    private volatile bool _isStopped;

    protected PtyInstrument()
    {
        _thread = new Thread(Listen) { IsBackground = true };
        _thread.Start();
    }

    public string Path => _pty.Path;

    public void Dispose()
    {
        _isStopped = true;
        _thread.Join();
        _pty.Dispose();
    }

    public void Send(byte[] bytes) => _pty.Write(bytes);

    protected abstract void Receive(byte value);

    private void Listen()
    {
        while (!_isStopped)
        {
            Array.ForEach(_pty.Read(timeoutMs: 20), Receive);
        }
    }
}
