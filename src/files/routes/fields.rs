//! The tables of a day, and what people call their columns in English, Portuguese and Spanish.

use crate::{
    files::{Field, TableSpec},
    routes::Day,
};

const X: Field = Field::rare("x").also("x coordinate, coord x, coordenada x, easting").maybe("start x").like("0");
const Y: Field = Field::rare("y").also("y coordinate, coord y, coordenada y, northing").maybe("start y").like("0");
const PLACE: Field = Field::rare("place").also("place id, location id, node, lugar");
const DATE: Field = Field::rare("date")
    .also(
        "service date, visit date, scheduled date, appointment date, shift date, work date, data, data agendada, \
         data agendamento, data visita, data atendimento, fecha, fecha visita, fecha programada, fecha servicio",
    )
    .like("2027-03-01");

pub(super) const TECHNICIANS: TableSpec = TableSpec::new(
    "technicians",
    "technician, techs, engineers, drivers, workers, staff, employees, people, crew, crews, team, teams, vehicles, resources, \
     roster, shifts, técnicos, técnico, equipes, equipas, motoristas, funcionários, colaboradores, veículos, \
     conductores, choferes, cuadrillas, equipos, empleados, operarios, vehículos",
    Day::MOST_TECHNICIANS,
    &[
        Field::ID
            .also(
                "technician id, tech id, engineer id, driver id, worker id, employee id, staff id, resource id, \
                 employee no, employee number, external id, matrícula, id técnico, código técnico, legajo",
            )
            .maybe(
                "code, código, technician, tech, engineer, driver, worker, employee, resource, técnico, motorista, \
                 funcionário, colaborador, conductor, chofer, empleado, operario",
            ),
        Field::NAME
            .also(
                "full name, technician name, tech name, engineer name, driver name, worker name, employee name, \
                 resource name, nome, nome técnico, nome completo, nombre, nombre técnico, nombre completo",
            )
            .maybe(
                "technician, tech, engineer, driver, worker, employee, resource, técnico, motorista, funcionário, \
                 colaborador, conductor, chofer, empleado, operario, crew, team, equipe, equipa, cuadrilla, equipo",
            ),
        Field::required("shift_start")
            .unless("shift")
            .also(
                "shift from, shift begin, shift begins, shift starts, shift start time, work from, work start, \
                 available from, início turno, início jornada, início expediente, inicio turno, comienzo turno, \
                 hora entrada",
            )
            .maybe("start, start time, from, earliest start, início, hora início, horário início, entrada, desde")
            .like("08:00"),
        Field::required("shift_end")
            .unless("shift")
            .also(
                "shift to, shift ends, shift finish, shift end time, work to, work end, work until, available to, \
                 available until, fim turno, término turno, fim jornada, fim expediente, hora saída, fin turno, \
                 fin jornada, hora salida",
            )
            .maybe("end, end time, finish, to, until, latest end, fim, término, hora fim, horário fim, saída, fin, hora fin, salida, hasta")
            .like("17:00"),
        Field::rare("shift")
            .also("shift time, shift hours, working hours, work hours, jornada, expediente, horário trabalho, horario trabajo")
            .maybe("hours, availability, turno, horário")
            .like("08:00-17:00"),
        Field::LATITUDE,
        Field::LONGITUDE,
        Field::COORDINATES,
        X,
        Y,
        PLACE.maybe("start place"),
        Field::optional("skills")
            .also("skill, skill set, qualifications, certifications, habilidades, habilidade, qualificações, especialidades, especialidade, habilidad, especialidad")
            .maybe("competencies, capabilities, competências, aptitudes"),
        Field::optional("break_minutes")
            .also("break duration, break length, lunch duration, lunch minutes, duração intervalo, duração almoço, duração pausa, duración descanso, duración pausa, duración almuerzo")
            .like("30"),
        Field::optional("break_start")
            .also("break from, break earliest, lunch start, lunch from, início intervalo, início almoço, início pausa, inicio descanso, inicio almuerzo")
            .like("12:00"),
        Field::optional("break_end")
            .also("break to, break latest, lunch end, lunch to, fim intervalo, fim almoço, fim pausa, fin descanso, fin pausa, fin almuerzo")
            .like("14:00"),
        Field::rare("break").also("break window, break time, lunch, lunch break, intervalo, almoço, pausa, descanso, almuerzo"),
        Field::optional("max_tasks")
            .also("max jobs, max stops, max orders, max visits, maximum tasks, maximum stops, task limit, máximo tarefas, max tarefas, máximo visitas, máximo tareas, max tareas"),
        Field::rare("end_latitude").also("end lat, finish latitude, latitude final, latitude destino, latitud final, latitud destino"),
        Field::rare("end_longitude").also("end lon, end lng, finish longitude, longitude final, longitude destino, longitud final, longitud destino"),
        Field::rare("end_coordinates").also("coordenadas finais, coordenadas finales"),
        Field::rare("end_x"),
        Field::rare("end_y"),
        Field::rare("end_place"),
        Field::optional("returns")
            .also("return to base, returns to base, return to depot, round trip, retorna, retorna à base, volta à base, regresa, regresa a base, vuelve")
            .like("yes"),
        Field::rare("off_from"),
        DATE,
    ],
);

/// The start and end fields of each window after the first.
pub(super) const LATER_WINDOWS: [[&str; 2]; 4] = [
    ["window2_start", "window2_end"],
    ["window3_start", "window3_end"],
    ["window4_start", "window4_end"],
    ["window5_start", "window5_end"],
];

pub(super) const TASKS: TableSpec = TableSpec::new(
    "tasks",
    "task, jobs, orders, visits, stops, appointments, tickets, calls, deliveries, workorders, tarefas, ordens, os, \
     serviços, visitas, chamados, atendimentos, pedidos, tareas, órdenes, trabajos, servicios, avisos, citas",
    Day::MOST_TASKS,
    &[
        Field::ID
            .also(
                "task id, task no, task number, job id, job no, job number, order id, order no, order number, \
                 work order, work order id, work order no, work order number, wo, visit id, stop id, ticket id, \
                 ticket no, ticket number, os, no os, n os, número os, ordem serviço, id tarefa, ot, no ot, \
                 orden trabajo, orden servicio, no orden, número orden, id tarea",
            )
            .maybe("task, job, order, ticket, reference, ref, code, código, tarefa, ordem, chamado, protocolo, pedido, tarea, orden, folio"),
        Field::NAME
            .also("task name, job name, title, nome, nome tarefa, título, nombre, nombre tarea")
            .maybe("task, job, tarefa, tarea"),
        Field::optional("address")
            .also("street address, full address, site address, service address, endereço, endereço completo, morada, dirección, domicilio")
            .maybe("location, street, local, localização, logradouro, ubicación"),
        Field::optional("priority").also("prio, prioridade, prioridad").maybe("urgency, importance, urgência").like("1"),
        Field::required("duration")
            .also(
                "service time, service duration, job duration, task duration, estimated duration, time on site, \
                 stop duration, visit duration, duração, duração estimada, tempo serviço, tempo atendimento, \
                 tempo execução, duración, duración estimada, tiempo servicio",
            )
            .maybe("minutes, mins, dur, estimated time, work time, tempo, tempo estimado, minutos, tiempo, tiempo estimado")
            .like("45 min"),
        Field::optional("window_start")
            .also(
                "window1 start, window from, window open, window opens, time window start, time window from, \
                 tw start, tw from, earliest, earliest start, earliest time, earliest arrival, not before, ready time, \
                 início janela, janela início, janela inicial, inicio ventana, ventana inicio, ventana desde",
            )
            .maybe("start, start time, from, time from, open, opens, início, hora início, horário início, de, desde, hora desde")
            .like("08:00"),
        Field::optional("window_end")
            .also(
                "window1 end, window to, window close, window closes, time window end, time window to, tw end, tw to, \
                 latest, latest end, latest time, latest finish, not after, due time, fim janela, janela fim, \
                 janela final, término janela, fin ventana, ventana fin, ventana hasta",
            )
            .maybe("end, end time, to, time to, until, close, closes, fim, término, hora fim, horário fim, até, fin, hora fin, hasta, hora hasta")
            .like("12:00"),
        Field::rare("windows")
            .also("window, time window, time windows, time slot, appointment window, janela, janelas, janela atendimento, janela horário, ventana, ventana horaria, franja horaria")
            .maybe("slot, horário, franja")
            .like("08:00-12:00"),
        Field::optional("window2_start").also("time window 2 start, time window 2 from, window 2 from, window start 2, início janela 2, inicio ventana 2"),
        Field::optional("window2_end").also("time window 2 end, time window 2 to, window 2 to, window end 2, fim janela 2, fin ventana 2"),
        Field::rare("window3_start").also("time window 3 start, time window 3 from, window 3 from, window start 3, início janela 3, inicio ventana 3"),
        Field::rare("window3_end").also("time window 3 end, time window 3 to, window 3 to, window end 3, fim janela 3, fin ventana 3"),
        Field::rare("window4_start"),
        Field::rare("window4_end"),
        Field::rare("window5_start"),
        Field::rare("window5_end"),
        Field::LATITUDE,
        Field::LONGITUDE,
        Field::COORDINATES,
        X,
        Y,
        PLACE,
        Field::optional("skills")
            .also(
                "skill, required skills, required skill, skills required, skills needed, habilidades, habilidade, \
                 habilidades necessárias, habilidad, habilidades requeridas",
            )
            .maybe("qualifications, competências, especialidade, especialidad"),
        Field::optional("allowed_technicians")
            .also("allowed, allowed techs, allowed drivers, allowed vehicles, eligible technicians, técnicos permitidos, técnicos autorizados"),
        Field::optional("pinned_to").also("pinned technician, fixed technician, locked to, técnico fixo, técnico fijo"),
        Field::optional("pinned_start").also("pinned time, fixed start, fixed time, horário fixo, hora fixa, hora fija"),
        Field::rare("status").also("situação"),
        Field::rare("overrun"),
        DATE,
    ],
);

/// No matrix with more places than this fits in the limit on a table's size.
const MOST_PLACES: usize = 10_000;

pub(super) const TRAVEL: TableSpec =
    TableSpec::new("travel", "matrix, durations, matriz, tempos, deslocamentos, tiempos, viajes", MOST_PLACES, &[])
        .optional();
