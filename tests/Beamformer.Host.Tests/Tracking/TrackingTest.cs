using System.Text.Json.Nodes;
using Beamformer.Dsp.Formats;
using Beamformer.Hardware;
using Beamformer.Host.Configuration;
using Beamformer.Host.Control.Scans;
using Beamformer.Host.Serving;
using Beamformer.Host.Sockets;

namespace Beamformer.Host.Tests.Tracking;

/// <summary>In the JSON of these tests, ' stands for a quote.</summary>
public abstract class TrackingTest
{
    private protected const string TwoBeams =
        "{'frequencyHz':2e9,'beams':[{'azimuthDeg':0,'elevationDeg':45},{'azimuthDeg':200,'elevationDeg':50}]}";

    private protected static string Json(string shorthand) => shorthand.Replace('\'', '"');

    private protected static string Point(double timeS, double azimuthDeg, double elevationDeg) =>
        $"{{'timeS':{timeS},'azimuthDeg':{azimuthDeg},'elevationDeg':{elevationDeg}}}";

    private protected static Task<TestService> Serve(string config) =>
        TestService.Start(
            ArraySetup.Parse(config, "test"),
            new ServiceOptions
            {
                Sockets = new SocketSettings { ScpiPort = 0, RotctldPorts = [0, 0] },
            }
        );

    private protected static LineClient Tracker(TestService service, int beam) =>
        new(service.Get<SocketServers>().Listening.Where(server => server.Protocol == "rotctld").ElementAt(beam - 1).Address.Port);

    private protected static ScanPlan Plan(string scan, ArraySetup setup)
    {
        using var hardware = ArrayHardware.Open(setup.Wiring, simulate: true);
        return new(new JsonInput(Json(scan), "scan").Read<ScanRequest>(), setup, new LinkLimits(hardware), TimeProvider.System, default);
    }

    private protected static async Task<JsonNode> Ended(ApiClient api)
    {
        await Eventually.True(async () => !(bool)(await api.Get("scan"))["running"]!, "the scan has ended");
        return await api.Get("scan");
    }

    private protected static async Task<bool> ChipsAreSafe(ApiClient api) =>
        (await api.Codes("simulator/elements")).All(chip => chip.Attenuation == 127);
}
