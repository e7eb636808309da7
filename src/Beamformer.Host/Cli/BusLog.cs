using System.CommandLine;
using Beamformer.Hardware.Configuration;

namespace Beamformer.Host.Cli;

/// <summary>Where --log-bus writes.</summary>
internal sealed class BusLog(TextWriter writer, bool ownsWriter, Terminal terminal) : IDisposable
{
    private readonly Lock _gate = new();
    private bool _hasEnded;

    public static Option<string> Option() =>
        Verb.Text("--log-bus", "FILE", "Append every step on every bus to this file; - is standard error. It slows updates.");

    public static BusLog? Open(string? path, Terminal terminal) =>
        path is null ? null : new BusLog(path == "-" ? terminal.Error : UserFiles.Append(path), path != "-", terminal);

    public void Write(string line) => Guarded(() => writer.WriteLine($"{DateTime.UtcNow:yyyy-MM-ddTHH:mm:ss.ffffffZ} {line}"));

    public void Dispose() =>
        Guarded(() =>
        {
            _hasEnded = true;
            if (ownsWriter)
            {
                writer.Dispose();
            }
        });

    /// <summary>A full disk ends the log, and must not keep a frame from its chips.</summary>
    private void Guarded(Action action)
    {
        lock (_gate)
        {
            try
            {
                if (!_hasEnded)
                {
                    action();
                }
            }
            catch (IOException error)
            {
                _hasEnded = true;
                terminal.Warn([$"The bus log has stopped: {error.Message}"]);
            }
        }
    }
}
