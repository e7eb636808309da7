using System.Diagnostics;
using Beamformer.Dsp.Design;

namespace Beamformer.Host.Cli;

/// <summary>Tells how a design or an assessment is getting on, once a second. A quick one says nothing.</summary>
internal sealed class DesignProgressLines(Terminal terminal)
{
    private readonly Stopwatch _sinceReport = Stopwatch.StartNew();

    public void Report(DesignProgress progress)
    {
        if (_sinceReport.Elapsed.TotalSeconds > 1)
        {
            terminal.Error.WriteLine($"{100 * progress.Fraction, 3:0} %  {progress.Stage}");
            _sinceReport.Restart();
        }
    }
}
