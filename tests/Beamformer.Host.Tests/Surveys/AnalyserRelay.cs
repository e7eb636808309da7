using System.Net.Sockets;
using System.Text;
using Beamformer.Hardware.Instruments.Simulation;

namespace Beamformer.Host.Tests.Surveys;

/// <summary>Passes the simulated analyser off as a real one. It counts the readings, and may spoil them.</summary>
internal sealed class AnalyserRelay : IDisposable
{
    private readonly LoopbackLineServer _server;
    private readonly StreamReader _analyser;
    private readonly Lock _gate = new();

    public AnalyserRelay(int analyserPort)
    {
        _analyser = new StreamReader(new TcpClient("127.0.0.1", analyserPort) { NoDelay = true }.GetStream());
        _server = new LoopbackLineServer(Answer);
    }

    public string Url => $"pna://127.0.0.1:{_server.Port}?timeoutMs=180000";

    public int Readings { get; private set; }

    /// <summary>Takes a reading's number, from 1, and its text, and gives what the service gets.</summary>
    public Func<int, string, string> OnReading { get; set; } = (_, reading) => reading;

    public void Dispose()
    {
        _server.Dispose();
        _analyser.Dispose();
    }

    private string? Answer(string line)
    {
        lock (_gate)
        {
            _analyser.BaseStream.Write(Encoding.ASCII.GetBytes(line + "\n"));
            var reply = line.Contains('?') ? _analyser.ReadLine() : null;
            return line.Contains("SDATA") ? OnReading(++Readings, reply!) : reply;
        }
    }
}
