using System.CommandLine;
using Beamformer.Dsp.Geometry;
using Beamformer.Host.Configuration;

namespace Beamformer.Host.Cli;

internal sealed class GeometryCommand : Verb
{
    private readonly Option<string> _config;

    public GeometryCommand()
        : base(
            "geometry",
            "Print each element's position as CSV, in metres and in wiring order.",
            "geometry --config hw-config/paper-812.json"
        ) => _config = Adding(ConfigOption());

    public override Task RunAsync(ParseResult parsed, Terminal terminal)
    {
        terminal.WriteCsv(
            "element,x,y,z,thetaDeg,phiDeg",
            ArraySetup
                .Load(parsed.GetValue(_config))
                .Array.PositionsM.Select(
                    (position, element) =>
                        new[]
                        {
                            element,
                            position.X,
                            position.Y,
                            position.Z,
                            Direction.Along(position).ThetaDeg,
                            Direction.Along(position).PhiDeg,
                        }
                )
        );
        return Task.CompletedTask;
    }
}
